"""Undo needless changes of post: two people trade what they do for a while, if that leaves them fewer."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ...model.post_plan import Stand
from .itineraries import Itinerary, OutOfTurn, between, joined, unrest

# Standing a post whose breaks are timed for another shift is as bad as this many changes, as `unrest` counts them.
_OUT_OF_TURN = 4


class _Trade(NamedTuple):
    """With whom, and from when to when."""

    other: Itinerary
    start: int
    end: int


class Swaps:
    """Itineraries that are alike are counted, which keeps a large force quick."""

    def __init__(self, itineraries: Iterable[Itinerary], is_out_of_turn: OutOfTurn) -> None:
        self._is_out_of_turn = is_out_of_turn
        self._by_day: dict[int, Counter[Itinerary]] = defaultdict(Counter)
        for itinerary in itineraries:
            self._by_day[itinerary.presence.day][itinerary] += 1

    def settled(self) -> list[Itinerary]:
        """Once no trade helps any more."""
        for day in sorted(self._by_day):
            has_gained = True
            while has_gained:
                has_gained = False
                for itinerary in list(self._by_day[day]):
                    has_gained |= self._improved(itinerary)
        return sorted(itinerary for of_the_day in self._by_day.values() for itinerary in of_the_day.elements())

    def _price(self, itinerary: Itinerary) -> int:
        out_of_turn = sum(self._is_out_of_turn(stand.post, itinerary.presence) for stand in itinerary.stands)
        return unrest(itinerary.stands) + _OUT_OF_TURN * out_of_turn

    def _improved(self, one: Itinerary) -> bool:
        if one not in self._by_day[one.presence.day] or not unrest(one.stands):
            return False
        for other, start, end in self._trades(one):
            pair = _traded(one, other, start, end), _traded(other, one, start, end)
            is_allowed = all(new.presence.can_do(new.stands) for new in pair)
            if is_allowed and sum(map(self._price, pair)) < self._price(one) + self._price(other):
                self._replace((one, other), pair)
                return True
        return False

    def _trades(self, one: Itinerary) -> Iterator[_Trade]:
        day = one.presence.day
        others = [other for near in (day - 1, day, day + 1) for other in self._by_day.get(near, ())]
        for before, after in pairwise(one.stands):
            for other in others:
                if other.presence.start <= after.start <= other.presence.end:
                    yield from _sparing_the_change(one, other, before, after)

    def _replace(self, old: tuple[Itinerary, Itinerary], new: tuple[Itinerary, Itinerary]) -> None:
        pairs = min(self._by_day[itinerary.presence.day][itinerary] for itinerary in old)
        for was, now in zip(old, new, strict=True):
            of_the_day = self._by_day[was.presence.day]
            of_the_day[now] += pairs
            of_the_day[was] -= pairs
            if not of_the_day[was]:
                del of_the_day[was]


def _sparing_the_change(one: Itinerary, other: Itinerary, before: Stand, after: Stand) -> Iterator[_Trade]:
    """The other must do just before the change what this one does next, or the reverse."""
    change = after.start
    if _is_at(other, after, change - 1):
        yield from (_Trade(other, start, change) for start in _turning_points(one, other) if start < change)
    if _is_at(other, before, change):
        yield from (_Trade(other, change, end) for end in _turning_points(one, other) if end > change)


def _is_at(itinerary: Itinerary, like: Stand, minute: int) -> bool:
    return any(stand.post == like.post and stand.start <= minute < stand.end for stand in itinerary.stands)


def _turning_points(one: Itinerary, other: Itinerary) -> list[int]:
    """The times at which either comes, goes or changes post, while both are on duty."""
    first, last = max(one.presence.start, other.presence.start), min(one.presence.end, other.presence.end)
    times = {time for stand in (*one.stands, *other.stands) for time in (stand.start, stand.end)}
    return sorted(time for time in times if first <= time <= last)


def _traded(own: Itinerary, other: Itinerary, start: int, end: int) -> Itinerary:
    before, after = between(own.stands, own.presence.start, start), between(own.stands, end, own.presence.end)
    return own._replace(stands=joined([*before, *between(other.stands, start, end), *after]))
