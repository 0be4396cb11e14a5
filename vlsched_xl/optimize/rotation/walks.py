"""Turn a flow into closed walks, price them, and splice them into one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

from ...model.clock import SUNDAY, WEEK_DAYS
from .network import Arc
from .problem import Ring, weeks_in

_MOST_SPLICES_TRIED = 600


class Walk(NamedTuple):
    ring: Ring
    nodes: frozenset[int]


class _Walked(NamedTuple):
    end: int
    price: float


def walks_of(flow: Mapping[Arc, int]) -> list[Walk]:
    """One for each connected part, from a Monday."""
    unused: dict[int, list[Arc]] = defaultdict(list)
    for arc, times in flow.items():
        unused[arc.source] += [arc] * times
    walks = []
    for start in [arc.source for arc in flow if arc.cell.weekday == 0]:
        if tour := _euler_tour(start, unused):
            walks.append(Walk(bytes(arc.cell.task for arc in tour), frozenset(arc.source for arc in tour)))
    return walks


def _euler_tour(start: int, unused: Mapping[int, list[Arc]]) -> list[Arc]:
    """Hierholzer's method. It uses up the arcs, which are by source."""
    path: list[Arc] = []
    backwards = []
    while path or unused[start]:
        node = path[-1].target if path else start
        if unused[node]:
            path.append(unused[node].pop())
        else:
            backwards.append(path.pop())
    return backwards[::-1]


class Pricer:
    """Follows rings through a network a week at a time, as the same weeks come up again and again."""

    def __init__(self, arcs: Sequence[Arc]) -> None:
        self._arcs = {(arc.source, arc.cell.task): arc for arc in arcs}
        self._mondays = sorted({arc.source for arc in arcs if arc.cell.weekday == 0})
        self._weeks: dict[tuple[int, bytes], _Walked | None] = {}
        self._ends: dict[bytes, list[int]] = {}

    def price(self, ring: Ring) -> float | None:
        """None for a ring that breaks a rule."""
        weeks = [ring[first : first + WEEK_DAYS] for first in range(0, len(ring), WEEK_DAYS)]
        for start in self._possible_ends(weeks[-1]):
            node, total = start, 0.0
            for week in weeks:
                if not (walked := self._week(node, week)):
                    break
                node, price = walked
                total += price
            else:
                if node == start:
                    return total
        return None

    def _possible_ends(self, week: bytes) -> list[int]:
        if week not in self._ends:
            walked = filter(None, (self._walked(node, week) for node in self._mondays))
            self._ends[week] = sorted({one.end for one in walked})
        return self._ends[week]

    def _week(self, node: int, week: bytes) -> _Walked | None:
        if (node, week) not in self._weeks:
            self._weeks[node, week] = self._walked(node, week)
        return self._weeks[node, week]

    def _walked(self, node: int, week: bytes) -> _Walked | None:
        price = 0.0
        for task in week:
            if not (arc := self._arcs.get((node, task))):
                return None
            node, price = arc.target, price + arc.price
        return _Walked(node, price)


def spliced(rings: Sequence[Ring], pricer: Pricer) -> Ring | None:
    """One legal ring with the same cells and the same weekends off, if the rings can be cut and joined so."""
    whole, *waiting = sorted(rings, key=len, reverse=True)
    while waiting:
        for ring in waiting:
            tried = islice(_splices(whole, ring), _MOST_SPLICES_TRIED)
            if joined := next((option for option in tried if pricer.price(option) is not None), None):
                whole = joined
                waiting.remove(ring)
                break
        else:
            return None
    return whole


def _splices(host: Ring, guest: Ring) -> Iterator[Ring]:
    for week, guest_week, weekday in product(range(weeks_in(host)), range(weeks_in(guest)), range(SUNDAY)):
        cut, guest_cut = week * WEEK_DAYS + weekday, guest_week * WEEK_DAYS + weekday
        yield host[:cut] + guest[guest_cut:] + guest[:guest_cut] + host[cut:]
