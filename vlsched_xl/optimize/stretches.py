"""Covering rows: of the slots that the same people cover, only the highest need matters."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ..model.demand import Demand

# How far to either side a stretch is compared with others.
_NEIGHBOURS = 12


@dataclass(frozen=True)
class Stretch:
    """Consecutive slots that the same spells cover."""

    slots: list[int]
    covering: frozenset[int]
    need: int


def stretches(demand: Demand, spells: Sequence[tuple[int, int]], days: int | None = None) -> list[Stretch]:
    """The stretches with any need, on a cycle of `days`. Spells are (start, end), known by their index."""
    size = days * demand.per_day if days else len(demand.people)
    reach: list[list[int]] = [[] for _ in range(size)]
    for index, (start, end) in enumerate(spells):
        for slot in demand.slots(start, end):
            reach[slot % size].append(index)
    found = []
    for covering, group in groupby(range(size), reach.__getitem__):
        slots = [slot for slot in group if demand.people[slot]]
        if slots:
            found.append(Stretch(slots, frozenset(covering), max(demand.people[slot] for slot in slots)))
    return found


def undominated(found: list[Stretch]) -> list[Stretch]:
    """Drop each stretch that a nearby one implies."""
    kept = []
    for index, stretch in enumerate(found):
        nearby = found[max(0, index - _NEIGHBOURS) : index + _NEIGHBOURS]
        if not any(_implies(other, stretch) for other in nearby):
            kept.append(stretch)
    return kept


def _implies(one: Stretch, other: Stretch) -> bool:
    """It needs as many people, from only some of the other's spells."""
    return one.need >= other.need and bool(one.covering) and one.covering < other.covering
