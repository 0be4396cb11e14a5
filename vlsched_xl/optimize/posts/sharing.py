"""Deal the itineraries out among the people who work the same hours, so that everyone has a turn at each post."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ...model.clock import DAY
from ...model.post_plan import Posting, StandsByPerson
from ...model.row import Row
from .itineraries import Presence, Stands, between

# For each minute at the post that an earlier plan gave. It outweighs all the days that anyone has stood one.
_AS_ISSUED = 100 * DAY
# People trade only within groups of so many, as the work grows with the square.
_MOST_IN_A_GROUP = 40


class Worker(NamedTuple):
    row: Row
    presence: Presence


class Sharing:
    def __init__(self, issued: StandsByPerson) -> None:
        self._issued = issued
        self._minutes_at: dict[str, Counter[str]] = defaultdict(Counter)

    def postings(self, workers: Sequence[Worker], stands: Mapping[Presence, list[Stands]]) -> list[Posting]:
        """`stands` has one for each worker who is present in that way."""
        by_hours = defaultdict(list)
        for worker in workers:
            by_hours[worker.presence.start, worker.presence.end].append(worker)
        found = []
        for _, alike in sorted(by_hours.items()):
            dealt = [stands[worker.presence].pop() for worker in alike]
            groups = math.ceil(len(alike) / _MOST_IN_A_GROUP)
            for first in range(groups):
                found += self._traded(alike[first::groups], dealt[first::groups])
        return found

    def _traded(self, workers: Sequence[Worker], dealt: list[Stands]) -> list[Posting]:
        kinds = list(dict.fromkeys(dealt))
        prices = [[self._price(worker, stands) for stands in kinds] for worker in workers]
        has = [kinds.index(stands) for stands in dealt]
        if len(kinds) > 1:
            _trade_until_settled(has, prices)
        postings = []
        for worker, kind in zip(workers, has, strict=True):
            postings.append(Posting(worker.row, worker.presence.day, kinds[kind]))
            for stand in kinds[kind]:
                self._minutes_at[worker.row.key][stand.post] += stand.end - stand.start
        return postings

    def _price(self, worker: Worker, stands: Stands) -> float:
        if not worker.presence.can_do(stands):
            return math.inf
        had, issued = self._minutes_at[worker.row.key], self._issued.get(worker.row.key, ())
        price = 0
        for stand in stands:
            as_issued = (part for part in between(issued, stand.start, stand.end) if part.post == stand.post)
            price += (stand.end - stand.start) * had[stand.post]
            price -= _AS_ISSUED * sum(part.end - part.start for part in as_issued)
        return price


def _trade_until_settled(has: list[int], prices: Sequence[Sequence[float]]) -> None:
    """Any two trade what they have for as long as that lowers the sum of their prices, which are by worker and kind."""
    is_settled = False
    while not is_settled:
        is_settled = True
        for one, other in combinations(range(len(has)), 2):
            as_it_is = prices[one][has[one]] + prices[other][has[other]]
            traded = prices[one][has[other]] + prices[other][has[one]]
            if traded < as_it_is:
                has[one], has[other] = has[other], has[one]
                is_settled = False
