"""What the scheduler must know of how their roster was taken."""

from collections.abc import Iterator
from datetime import date
from itertools import product

from ...model.clock import HOUR, date_label, day_label
from ...model.codes import LONGEST_SHIFT
from ...model.period import ONE_DAY
from ...model.schedule import Schedule
from ...model.spelling.values import name_key
from ...model.spelling.wording import counted, some_of
from .laying import Laying

_MOST_NAMED = 6


def typed_notices(laying: Laying, schedule: Schedule) -> Iterator[str]:
    """The most serious first."""
    yield from _on_other_days(laying)
    yield from _on_cells(laying)
    people = schedule.people
    on_the_roster = [people.current_name(name) for name in laying.given.names]
    counting = {row.key for row in schedule.rows if schedule.has_duties_ahead(row)} - people.staff_keys
    if strangers := [name for name in on_the_roster if name_key(name) in counting]:
        yield f"These are on the Roster but not on Staff. They count, with no contract or skills: {some_of(strangers)}."


def beyond_the_roster(last: date) -> str:
    """Why days are planned by staff."""
    return (
        f"The Roster ends on {date_label(last)} and shows no cycle, so later days are planned by staff, "
        "following on from it. Whoever has no Hours a week on Staff gets the hours that it usually gives them."
    )


def _on_other_days(laying: Laying) -> Iterator[str]:
    given, period = laying.given, laying.period
    if period.start < given.first:
        yield f"The Roster begins on {day_label(given.first)}, so it gives nobody a duty before that day."
    if given.last >= period.last:
        return
    if not laying.cycle:
        yield beyond_the_roster(given.last)
        return
    since = day_label(max(given.last + ONE_DAY, period.start))
    yield f"From {since} the Roster's cycle is continued: {laying.cycle.in_words}."
    outside = [line.name for place, line in enumerate(given.lines) if line.name and place not in laying.cycle.follows]
    if outside:
        yield f"These keep to no cycle, and so have no duties from {since}: {some_of(outside)}."


def _on_cells(laying: Laying) -> Iterator[str]:
    split, rounded, has_hold_overs = [], [], False
    for line, on in product(laying.roster.lines, laying.period.dates):
        where, worked = f"{line.name or 'nobody'} on {day_label(on)}", line.on(on).worked
        if len(worked) > 1:
            split.append(where)
        if any(spell != spell.on_the_grid for spell in worked):
            rounded.append(where)
        has_hold_overs |= any(spell.duty.hold for spell in worked)
    if split:
        yield (
            "A tab holds one duty a day, so of two only the longer counts, for cover, rest and pay. That is so in "
            f"{counted(len(split), 'cell')}: {some_of(split, _MOST_NAMED)}."
        )
    if rounded:
        yield f"Times off the quarter hour are rounded inwards, also for pay: {some_of(rounded, _MOST_NAMED)}."
    if has_hold_overs:
        yield f"A duty of over {LONGEST_SHIFT // HOUR} hours counts as a shift with a hold-over."
