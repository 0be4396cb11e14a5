"""The cheapest standby hold-overs that lift a roster's cells to the target."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import pulp

from ...model.clock import HOUR
from ...model.demand import Demand
from ...model.period import CYCLE_WEEKS
from ...model.roster import Roster, Standby
from ...optimize.solver import round_off, sum_of, total
from .spec import RosterSpec

# Of two equally cheap ways, take the one with fewer hours.
_PER_HOUR = 1e-4

_People = dict[Standby, pulp.LpVariable]


def cheapest_standby(spec: RosterSpec, roster: Roster) -> Roster:
    """The roster with its standby; with none if the target is out of reach, which the verifier then finds."""
    missing = roster.missing(spec.target)
    useful = [held for held in _options(spec, roster) if any(missing[slot] for slot in _slots(held, spec.target))]
    if not useful:
        return roster

    problem = pulp.LpProblem("standby", pulp.LpMinimize)
    people = {held: problem.add_variable(f"held_{n:05}", 0, cat=pulp.LpInteger) for n, held in enumerate(useful)}
    problem += total((people[held], held.cost(spec.tariff, roster.scheme) + _PER_HOUR * held.hours) for held in useful)
    _reach_the_target(problem, people, missing, spec.target)
    _keep_the_hold_over_share(problem, people, spec, roster)
    _hold_only_those_on_duty(problem, people, roster)

    round_off(problem, people.values())
    standby = [replace(held, people=round(people[held].varValue)) for held in useful]
    return replace(roster, standby=tuple(held for held in standby if held.people))


def _reach_the_target(problem: pulp.LpProblem, people: _People, missing: list[int], target: Demand) -> None:
    reaching = defaultdict(list)
    for held, variable in people.items():
        for slot in _slots(held, target):
            reaching[slot].append(variable)
    for slot, lacking in enumerate(missing):
        if lacking:
            problem += sum_of(reaching[slot]) >= lacking, f"target_in_slot_{slot}"


def _keep_the_hold_over_share(problem: pulp.LpProblem, people: _People, spec: RosterSpec, roster: Roster) -> None:
    share = spec.settings.hold_share
    if share is not None and share < 1:
        hours = total((variable, held.hours) for held, variable in people.items())
        problem += hours <= _hours_left(spec, roster, share), "hold_over_share"


def _hold_only_those_on_duty(problem: pulp.LpProblem, people: _People, roster: Roster) -> None:
    of_duty = defaultdict(list)
    for held, variable in people.items():
        of_duty[held.day, held.duty].append(variable)
    on_duty = roster.duties()
    for number, (duty, held_from_it) in enumerate(of_duty.items()):
        problem += sum_of(held_from_it) <= on_duty[duty], f"people_on_duty_{number}"


def _slots(held: Standby, target: Demand) -> list[int]:
    return [slot % len(target.people) for slot in target.slots(held.start, held.end)]


def _options(spec: RosterSpec, roster: Roster) -> Iterator[Standby]:
    for day, duty in sorted(roster.duties()):
        for hours in range(1, spec.settings.max_hold - duty.hold // HOUR + 1):
            yield Standby(day=day, duty=duty, hours=hours, people=1)


def _hours_left(spec: RosterSpec, roster: Roster, share: float) -> int:
    allowed = roster.weekly_shift_hours(spec.settings) * share / (1 - share)
    return int(CYCLE_WEEKS * (allowed - roster.weekly_hold_hours()) + 1e-6)
