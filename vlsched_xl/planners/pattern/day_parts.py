"""A cycle cut wherever a shift starts or ends, so that who is on duty and who is needed are small arrays."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...model.clock import DAY, HOUR
from ...model.codes import parse_duty
from ...model.demand import Demand
from ...model.rotation import Codes

Counts = NDArray[np.int_]


class DayParts:
    """Every array has an entry for each part of each day."""

    def __init__(self, sequences: Iterable[Codes]) -> None:
        duties = filter(None, map(parse_duty, {code for sequence in sequences for code in sequence}))
        cuts = sorted({0, DAY, *(minute % DAY for duty in duties for minute in (duty.start, duty.end))})
        self._parts = list(pairwise(cuts))
        self.per_day = len(self._parts)

    def hours(self, days: int) -> NDArray[np.float64]:
        """The length of each."""
        return np.tile([(end - start) / HOUR for start, end in self._parts], days)

    def needed(self, demand: Demand, days: int) -> Counts:
        """The most in each, for days that are a multiple of the demand's."""
        one_cycle = [max(demand.people[slot] for slot in slots) for slots in self._slots(demand)]
        return np.tile(one_cycle, days // demand.days)

    def slots_in(self, demand: Demand, parts: Iterable[int]) -> set[int]:
        """The demand's slots that need anyone in these parts."""
        slots = list(self._slots(demand))
        return {slot for part in parts for slot in slots[part % len(slots)] if demand.people[slot]}

    def _slots(self, demand: Demand) -> Iterator[range]:
        for day in range(demand.days):
            for start, end in self._parts:
                yield range((day * DAY + start) // demand.slot, math.ceil((day * DAY + end) / demand.slot))

    def on_duty(self, codes: Sequence[str]) -> Counts:
        """1 where someone who repeats these days is on post."""
        found = np.zeros(len(codes) * self.per_day, dtype=int)
        two_days = [*self._parts, *((start + DAY, end + DAY) for start, end in self._parts)]
        for day, duty in enumerate(map(parse_duty, codes)):
            if not duty:
                continue
            for part, (start, end) in enumerate(two_days, day * self.per_day):
                if duty.start <= start and end <= duty.end:
                    found[part % len(found)] = 1
        return found

    def later(self, counts: Counts, days: int) -> Counts:
        """The same cycle, begun `days` later."""
        return np.roll(counts, -days * self.per_day)
