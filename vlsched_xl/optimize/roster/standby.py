"""The cheapest standby hold-overs that lift a roster's cells to the target."""

from collections import defaultdict
from dataclasses import replace

from ...model.clock import HOUR
from ...model.codes import Duty
from ...model.roster import Roster, Standby
from ..solver import INFINITY, Program
from .brief import Brief

# Of two equally cheap ways, take the one with fewer hours.
_PER_HOUR = 1e-4


def cheapest_standby(brief: Brief, roster: Roster) -> Roster:
    target, program = brief.target, Program()
    missing = roster.missing(target)
    rows = {slot: program.row(people) for slot, people in enumerate(missing) if people > 0}
    if not rows:
        return roster
    budget = program.row(high=_hours_left(brief, roster))
    people_on: dict[tuple[int, Duty], int] = defaultdict(program.row)
    options = {}
    for (day, duty), people in sorted(roster.duties().items()):
        for hours in range(1, brief.settings.max_hold - duty.hold // HOUR + 1):
            held = Standby(day, duty, hours, 1)
            slots = (slot % len(missing) for slot in target.slots(held.start, held.end))
            if helps := {rows[slot]: 1 for slot in slots if slot in rows}:
                program.limit_row(people_on[day, duty], 0, people)
                cost = held.cost(brief.tariff, roster.scheme) + _PER_HOUR * hours
                options[program.column(cost, helps | {people_on[day, duty]: 1, budget: hours})] = held
    program.dive(list(options))
    counts = {held: round(program.values[column]) for column, held in options.items()}
    return replace(roster, standby=tuple(replace(held, people=n) for held, n in counts.items() if n))


def _hours_left(brief: Brief, roster: Roster) -> float:
    share = brief.settings.hold_share
    if share is None or share >= 1:
        return INFINITY
    return int(
        2 * (roster.weekly_shift_hours(brief.settings) * share / (1 - share) - roster.weekly_hold_hours()) + 1e-6
    )
