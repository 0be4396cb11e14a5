"""What groups of bands must hold between them, read off the relaxation's optimum.

Stating demand as "these bands together need so many people" leaves out splits and hold-overs. Such
rows can be rounded to whole squads, which makes the squad-counting program nearly integral.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...model.demand import Demand
from .bands import BandDay, Route, people_in_bands
from .staffing import Staffing, Turn

PeopleByGroup = dict[frozenset[BandDay], float]


@dataclass(frozen=True)
class Quotas:
    # Enough to cover the target with the relaxation's splits and hold-overs.
    wanted: PeopleByGroup
    # Too few for any split and any hold-over below this.
    essential: PeopleByGroup

    def beyond(self, squads: Sequence[tuple[Route, float]], largest: int) -> "Quotas":
        """What is left for others to supply, beside squads with these routes and sizes."""
        people = people_in_bands(squads)
        most = people_in_bands((route, largest) for route, _ in squads)
        return Quotas(wanted=_less(self.wanted, people), essential=_less(self.essential, most))


def _less(quotas: PeopleByGroup, supplied: dict[BandDay, float]) -> PeopleByGroup:
    return _strongest({group: need - sum(supplied[band_day] for band_day in group) for group, need in quotas.items()})


def quotas_of(staffing: Staffing) -> Quotas:
    """From a solved relaxation."""
    spec = staffing.spec
    wanted: PeopleByGroup = defaultdict(float)
    essential: PeopleByGroup = defaultdict(float)
    levels = [_Level(spec.target, floor=spec.minimum if spec.force else spec.target, with_holds=True)]
    if reserve := spec.held_by_shifts:
        levels.append(_Level(reserve, floor=reserve, with_holds=False))
    for level in levels:
        _add_quotas(staffing.people(), level, wanted, essential)
    return Quotas(wanted=_strongest(wanted), essential=_strongest(essential))


class _Level(NamedTuple):
    """A demand to meet, the part of it that is essential, and whether hold-overs count towards it."""

    demand: Demand
    floor: Demand
    with_holds: bool


def _add_quotas(turns: Mapping[Turn, float], level: _Level, wanted: PeopleByGroup, essential: PeopleByGroup) -> None:
    size = len(level.demand.people)
    people: dict[BandDay, float] = defaultdict(float)
    present = [0.0] * size
    # By slot, the bands that the optimum uses there, and those that any hold-over could bring.
    serving: list[set[BandDay]] = [set() for _ in range(size)]
    in_reach: list[set[BandDay]] = [set() for _ in range(size)]
    for turn, count in turns.items():
        band_day = turn.band_day
        people[band_day] += count
        for slot in level.demand.slots(turn.start, turn.end if level.with_holds else turn.shift_end):
            present[slot % size] += count
            in_reach[slot % size].add(band_day)
            if not turn.hold or count > 1e-6:
                serving[slot % size].add(band_day)
    for slot, need in enumerate(level.demand.people):
        if need and serving[slot]:
            group, slack = frozenset(serving[slot]), max(0.0, present[slot] - need)
            wanted[group] = max(wanted[group], sum(people[band_day] for band_day in sorted(group)) - slack)
            group = frozenset(in_reach[slot])
            essential[group] = max(essential[group], min(level.floor.people[slot], present[slot]))


def _strongest(quotas: PeopleByGroup) -> PeopleByGroup:
    """Without those that a smaller group implies."""

    def is_implied(group: frozenset[BandDay], need: float) -> bool:
        return any(fewer < group and other >= need - 1e-6 for fewer, other in quotas.items())

    return {group: round(need, 4) for group, need in quotas.items() if need > 1e-4 and not is_implied(group, need)}
