"""How many agents it takes to answer calls in time, by Erlang C."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from .demand import Demand

_SECONDS_IN_A_MINUTE = 60


class ServiceLevel(NamedTuple):
    """This share of the calls is to be answered within so many seconds."""

    share: float
    seconds: float

    def __str__(self) -> str:
        return f"{100 * self.share:g}% in {self.seconds:g} s"


@dataclass(frozen=True)
class Calls:
    """What the sheet Calls comes to."""

    # From the period's anchor, in the sheet's own slots.
    agents: Demand
    # What qualifies an "all covered".
    cautions: tuple[str, ...] = ()


def load_of(calls: float, minutes: int, handle_time: float) -> float:
    """How many agents are busy on average, in erlangs."""
    return calls * handle_time / (minutes * _SECONDS_IN_A_MINUTE)


def service_levels(load: float, handle_time: float, seconds: float) -> Iterator[tuple[int, float]]:
    """For each number of agents who can keep up with the load, the share of calls that wait no longer than this."""
    # Erlang B by its recursion, as the powers and factorials of the plain formula overflow.
    blocked = 1.0
    for agents in count(1):
        blocked = load * blocked / (agents + load * blocked)
        if agents > load:
            waiting = agents * blocked / (agents - load * (1 - blocked))
            yield agents, 1 - waiting * math.exp(-(agents - load) * seconds / handle_time)


@lru_cache(maxsize=4096)
def agents_for(load: float, handle_time: float, target: ServiceLevel) -> int:
    """The fewest who reach the target."""
    if not load:
        return 0
    return next(agents for agents, level in service_levels(load, handle_time, target.seconds) if level >= target.share)
