"""Alike lines and alike people, and the price of the one for the other.

They are counted rather than named, which keeps the assignment's program small.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from ...model.person import Person
from ...model.requests import shares_of_the_day
from ...model.roster import Line
from .situation import Situation

# In billable hours, each outweighing all below it; a line costs about 85.
PLACED = 100_000.0
_OWN_SQUAD = 20_000.0
SUPERVISED = 4_000.0
_STAYING = 1_000.0
_TOO_SOON = 600.0
PREFERENCE = 300.0
# For an hour on post that only an open line covers. A whole line of these stays below the price of moving someone.
OPEN_HOUR = 8.0

_WAGE_RANKS = 20


@dataclass(frozen=True, eq=False)
class Pool:
    """Alike lines, cheapest first."""

    squad: str
    lines: list[Line]
    cost: float
    # The share of their shifts that are days, evenings and nights.
    times_of_day: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Kind:
    """Alike people, best paid first."""

    people: list[Person]
    # As a multiple of the average.
    wage: float
    home: Pool | None
    too_soon: frozenset[str]

    @property
    def example(self) -> Person:
        return self.people[0]


def pools_of(lines: Sequence[Line], situation: Situation, by_squad: bool) -> list[Pool]:
    """Those of a squad that have the same codes; or `by_squad`, whatever their codes."""
    costs = {codes: situation.line_cost(codes) for codes in {line.codes for line in lines}}
    alike = defaultdict(list)
    for line in sorted(lines, key=lambda line: costs[line.codes]):
        alike[line.squad, () if by_squad else line.codes].append(line)
    return [
        Pool(squad, members, cost=fmean(costs[line.codes] for line in members), times_of_day=_times_of_day(members))
        for (squad, _), members in alike.items()
    ]


def _times_of_day(lines: list[Line]) -> dict[str, float]:
    return shares_of_the_day(code for line in lines for code in line.codes)


def pools_by_line(pools: Sequence[Pool]) -> dict[str, Pool]:
    """By the line's ID."""
    return {line.id: pool for pool in pools for line in pool.lines}


def kinds_of(people: Sequence[Person], pools: list[Pool], situation: Situation, by_rank: bool) -> list[Kind]:
    """With `by_rank`, people must come best paid first, and wages that rank near each other count as alike."""
    pool_of = pools_by_line(pools)
    alike = defaultdict(list)
    for rank, person in enumerate(people):
        pay = rank * _WAGE_RANKS // len(people) if by_rank else situation.wage(person)
        home = pool_of.get(situation.held.get(person.name, ""))
        too_soon = situation.too_soon.get(person.name, frozenset())
        alike[home, too_soon, pay, person.supervisor, person.squad, person.prefers].append(person)
    average = fmean(map(situation.wage, people)) or 1.0  # all may be unpaid
    return [
        Kind(members, wage=fmean(map(situation.wage, members)) / average, home=home, too_soon=too_soon)
        for (home, too_soon, *_), members in alike.items()
    ]


def price_of(kind: Kind, pool: Pool) -> float:
    """For one person on one line, as against leaving them over."""
    cost = kind.wage * pool.cost - PLACED
    if kind.example.squad == pool.squad:
        cost -= _OWN_SQUAD
    if kind.home is pool:
        cost -= _STAYING
    if pool.lines[0].id in kind.too_soon:
        cost += _TOO_SOON
    if kind.example.prefers:
        cost += PREFERENCE * (1 - pool.times_of_day.get(kind.example.prefers, 0))
    return cost
