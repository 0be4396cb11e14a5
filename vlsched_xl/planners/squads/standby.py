"""The cheapest standby hold-overs that lift a roster's cells to the target."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import pulp

from ...model.clock import HOUR
from ...model.period import CYCLE_WEEKS
from ...model.roster import Roster, Standby
from ...optimize.solver import round_off, sum_of, total
from .spec import RosterSpec

# Of two equally cheap ways, take the one with fewer hours.
_PER_HOUR = 1e-4


def cheapest_standby(spec: RosterSpec, roster: Roster) -> Roster:
    """The roster with its standby; with none if the target is out of reach, which the verifier then finds."""
    missing = roster.missing(spec.target)
    problem = pulp.LpProblem("standby", pulp.LpMinimize)
    people: dict[Standby, pulp.LpVariable] = {}
    reaching, of_duty = defaultdict(list), defaultdict(list)
    for held in _options(spec, roster):
        slots = [slot % len(missing) for slot in spec.target.slots(held.start, held.end)]
        if any(missing[slot] for slot in slots):
            people[held] = problem.add_variable(f"held_{len(people):05}", 0, cat=pulp.LpInteger)
            of_duty[held.day, held.duty].append(people[held])
            for slot in slots:
                reaching[slot].append(people[held])
    if not people:
        return roster

    problem += total((n, held.cost(spec.tariff, roster.scheme) + _PER_HOUR * held.hours) for held, n in people.items())
    for slot, lacking in enumerate(missing):
        if lacking:
            problem += sum_of(reaching[slot]) >= lacking, f"target_in_slot_{slot}"
    share = spec.settings.hold_share
    if share is not None and share < 1:
        hours = total((n, held.hours) for held, n in people.items())
        problem += hours <= _hours_left(spec, roster, share), "hold_over_share"
    on_duty = roster.duties()
    for number, (duty, held_from_it) in enumerate(of_duty.items()):
        problem += sum_of(held_from_it) <= on_duty[duty], f"people_on_duty_{number}"

    round_off(problem, people.values())
    standby = [replace(held, people=round(n.varValue)) for held, n in people.items()]
    return replace(roster, standby=tuple(held for held in standby if held.people))


def _options(spec: RosterSpec, roster: Roster) -> Iterator[Standby]:
    for day, duty in sorted(roster.duties()):
        for hours in range(1, spec.settings.max_hold - duty.hold // HOUR + 1):
            yield Standby(day=day, duty=duty, hours=hours, people=1)


def _hours_left(spec: RosterSpec, roster: Roster, share: float) -> int:
    allowed = roster.weekly_shift_hours(spec.settings) * share / (1 - share)
    return int(CYCLE_WEEKS * (allowed - roster.weekly_hold_hours()) + 1e-6)
