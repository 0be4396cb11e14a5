"""Decide who is on which line. An ID belongs to a person, and goes with them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count

from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.people import Person
from ..model.roster import Roster, guard_id
from ..model.schedule import Schedule
from ..model.spelling import name_key
from ..optimize.assign import assign
from .needs import digest

_MOST_NAMED = 12


@dataclass(frozen=True)
class Placement:
    roster: Roster
    names: Mapping[str, str]  # by ID
    notices: list[str]


def staff_keys(inputs: Inputs) -> dict[str, str]:
    return {name_key(person.name): digest(person.supervisor, person.squad) for person in inputs.staff}


def place_people(
    inputs: Inputs,
    roster: Roster,
    prior: Schedule | None,
    listed_before: Mapping[str, str],
    replanned: bool,
    fresh: bool,
    first_day: int,
) -> Placement:
    """Names typed on the tabs stay where they are. Staff move only when the roster or the Staff sheet changed."""
    roster = _with_unused_ids(roster, prior)
    lines, listed = ({line.id for line in roster.lines}, {name_key(person.name): person for person in inputs.staff})
    # Whoever was taken off the Staff sheet has left.
    rows = [
        r
        for r in (prior.rows if prior else ())
        if r.name and (name_key(r.name) in listed or name_key(r.name) not in listed_before)
    ]
    was_on = {name_key(row.name): row.id for row in rows}
    by_hand = {name_key(row.name) for row in rows if prior and row.id not in prior.after and row.cells != row.plan}
    names = {
        row.id: listed[key].name if (key := name_key(row.name)) in listed else row.name
        for row in rows
        if row.id in lines
    }
    people = [
        *inputs.staff,
        *(Person(row.name) for row in rows if name_key(row.name) not in listed and prior and row.id in prior.after),
    ]
    people = [person for person in people if name_key(person.name) not in by_hand]
    may_move = replanned or staff_keys(inputs) != listed_before
    fixed = {guard: name for guard, name in names.items() if not may_move or name_key(name) not in listed}
    settled = set(fixed.values())
    names = fixed | assign(
        [person for person in people if person.name not in settled],
        [line for line in roster.lines if line.id not in fixed],
        {} if fresh else {name: guard for guard, name in names.items()},
        Tariff(inputs.settings, inputs.start.weekday()),
        roster.scheme,
    )
    ids = _ids_following(
        roster, {guard: was_on[name_key(name)] for guard, name in names.items() if name_key(name) in was_on}
    )
    if prior and first_day:
        # Whoever has left keeps their ID, with the days that they worked.
        placed, unused = set(map(name_key, names.values())), _unused_ids(roster, prior)
        retired = {row.id for row in prior.rows if row.name and name_key(row.name) not in placed}
        ids = {line: next(unused) if guard in retired else guard for line, guard in ids.items()}
    roster = replace(roster, lines=tuple(replace(line, id=ids[line.id]) for line in roster.lines))
    names = {ids[guard]: name for guard, name in names.items()}
    return Placement(roster, names, _notices(inputs, roster, names, people))


def _unused_ids(roster: Roster, prior: Schedule) -> Iterator[str]:
    taken = {*(row.id for row in prior.rows), *prior.after, *(line.id for line in roster.lines)}
    return (guard for guard in map(guard_id, count(1)) if guard not in taken)


def _with_unused_ids(roster: Roster, prior: Schedule | None) -> Roster:
    """A new line must not take the ID of a row that was added by hand, or of someone who left in this period."""
    if not prior:
        return roster
    others = {row.id for row in prior.rows} - set(prior.after)
    unused = _unused_ids(roster, prior)
    return replace(
        roster, lines=tuple(replace(line, id=next(unused)) if line.id in others else line for line in roster.lines)
    )


def _ids_following(roster: Roster, owned: Mapping[str, str]) -> dict[str, str]:
    """Each line's ID: that of the person on it; else its own; else one that a move has set free."""
    claimed = set(owned.values())
    freed = iter([guard for guard in owned if guard not in claimed])
    return {line.id: owned.get(line.id) or (next(freed) if line.id in claimed else line.id) for line in roster.lines}


def typed_over(inputs: Inputs, issued: Schedule, typed: Schedule) -> Iterator[str]:
    """A name that was cleared or typed over on a tab is still on Staff, and gets a line again if one is open."""
    gone = {name_key(person.name) for person in inputs.staff} - {name_key(row.name) for row in typed.rows}
    for row in (row for row in issued.rows if name_key(row.name) in gone):
        yield (
            f"{row.name} was taken off the line {row.id}, but is still on Staff. "
            "If they have left or have a new name, change Staff and Leave too."
        )


def _some(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + (
        f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    )


def _notices(inputs: Inputs, roster: Roster, names: Mapping[str, str], people: list[Person]) -> list[str]:
    squad_of = {names[line.id]: line.squad for line in roster.lines if line.id in names}
    notices = []
    if left_over := [person.name for person in people if person.name not in squad_of]:
        notices.append(f"Left over, with no line: {', '.join(left_over)}.")
    if inputs.staff and (vacant := len(roster.lines) - len(names)):
        notices.append(f"Open lines: {vacant}. They count as manned, so fill them before the period starts.")
    if astray := [p.name for p in people if p.squad and squad_of.get(p.name, p.squad) != p.squad]:
        notices.append(f"Not in the squad that Staff names, as it is full or does not exist: {_some(astray)}.")
    supervised = {squad_of.get(person.name) for person in people if person.supervisor}
    if supervised and (without := [squad for squad in roster.squads() if squad not in supervised]):
        notices.append(f"There are too few supervisors; these squads have none: {_some(without)}.")
    return notices
