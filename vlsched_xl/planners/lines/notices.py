"""Where the people and the lines do not match."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.person import Person
from ...model.requests import shares_of_the_day
from ...model.roster import Line
from ...model.spelling.wording import some_of
from .placement import Placement
from .workforce import Workforce


class _Placed(NamedTuple):
    person: Person
    line: Line


def placement_notices(placement: Placement) -> Iterator[str]:
    """The most serious first."""
    if left_over := [person.name for person in placement.left_over()]:
        yield f"Left over, with no line: {', '.join(left_over)}."
    placed = [_Placed(holder.person, line) for line, holder in placement.holders()]
    yield from _on_squads(placement, placed)
    yield from _on_preferences(placement.workforce, placed)
    yield from _on_those_added_by_hand(placement)
    yield from _on_supervisors(placement, placed)


def _on_squads(placement: Placement, placed: list[_Placed]) -> Iterator[str]:
    elsewhere = [person for person, line in placed if person.squad not in ("", line.squad)]
    if astray := [person.name for person in elsewhere if person.key not in placement.traded_to]:
        yield f"Not in the squad that Staff names, as it is full or does not exist: {some_of(astray)}."
    if traded := [person.name for person in elsewhere if person.key in placement.traded_to]:
        yield f"Traded into another team than Staff names: {some_of(traded)}. Change their Squad there too."


def _on_preferences(workforce: Workforce, placed: list[_Placed]) -> Iterator[str]:
    overruled, moved = [], []
    for person, line in placed:
        if not person.prefers or _suits(line, person):
            continue
        if person.squad == line.squad:
            overruled.append(f"{person.name} ({person.prefers}, squad {person.squad})")
        elif _had_their_wish(workforce, person):
            moved.append(f"{person.name} ({person.prefers})")
    if overruled:
        yield f"The Squad that Staff names goes before what they prefer: {some_of(overruled)}."
    if moved:
        yield f"No longer at the time of day that they prefer; trade names to mend it: {some_of(moved)}."


def _suits(line: Line, person: Person) -> bool:
    """Whether it is mostly at the time of day that they prefer."""
    return shares_of_the_day(line.codes).get(person.prefers, 0) >= 1 / 2


def _had_their_wish(workforce: Workforce, person: Person) -> bool:
    row = workforce.rows_before.get(person.key)
    if not row or not row.stint:
        return False
    return any(_suits(line, person) for line in workforce.prior.roster.lines if line.id == row.stint.line)


def _on_those_added_by_hand(placement: Placement) -> Iterator[str]:
    by_hand = [person.name for person in placement.frame.people.staff if placement.workforce.works_by_hand(person)]
    has_an_open_line = not all(placement.on_line.values())
    if by_hand and has_an_open_line:
        yield f"These take no open line until the duties typed for them are past or cleared: {some_of(by_hand)}."


def _on_supervisors(placement: Placement, placed: list[_Placed]) -> Iterator[str]:
    supervised = {line.squad for person, line in placed if person.supervisor}
    without = [squad for squad in placement.frame.roster.squads() if squad not in supervised]
    if without and any(person.supervisor for person in placement.workforce.candidates):
        yield f"There are too few supervisors; these squads have none: {some_of(without)}."
