"""Step 9: put people on lines at the least wage-weighted cost.

Alike lines and alike people are counted rather than named, which keeps the program small.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

import pulp

from ...model.clock import DAY, HOUR
from ...model.codes import parse_duty
from ...model.demand import Demand
from ...model.person import Person
from ...model.requests import shares_of_the_day
from ...model.roster import Line
from ...optimize.solver import round_off, sum_of, total
from .skill_trades import SkillTrades
from .skilled_lines import SkilledLines

# In billable hours, each outweighing all below it; a line costs about 85.
_PLACED = 100_000.0
_OWN_SQUAD = 20_000.0
_SUPERVISED = 4_000.0
_STAYING = 1_000.0
_TOO_SOON = 600.0
_PREFERENCE = 300.0
# For an hour on post that only an open line covers. A whole line of these stays below the price of moving someone.
_OPEN_HOUR = 8.0
# Above so many pairs of a person and a kind of line, lines are pooled by squad and wages into so many ranks.
_MOST_PAIRS = 60_000
_WAGE_RANKS = 20
# In trades for the skills: for opening a line that was not open, and for leaving one's own for one just like it.
_ANOTHER_LINE_OPEN, _A_TWIN_LINE = 500.0, 1.0


@dataclass(frozen=True)
class Situation:
    """What bears on people's places, beside their own wishes."""

    # The best paid go to the lines with the fewest billable hours, which follow from their codes.
    wage: Callable[[Person], float]
    line_cost: Callable[[tuple[str, ...]], float]
    # By name, the line that someone has now. People move only for a squad or a supervisor.
    held: Mapping[str, str] = field(default_factory=dict)
    # By name, the lines that would break a rule straight after the days that someone has worked.
    too_soon: Mapping[str, frozenset[str]] = field(default_factory=dict)
    # How many each slot can do without, so that lines are left open where they are missed least.
    spare: Demand | None = None


@dataclass(frozen=True, eq=False)
class _Pool:
    """Alike lines, cheapest first."""

    squad: str
    lines: list[Line]
    cost: float
    # The share of their shifts that are days, evenings and nights.
    times_of_day: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class _Kind:
    """Alike people, best paid first."""

    people: list[Person]
    # As a multiple of the average.
    wage: float
    home: _Pool | None
    too_soon: frozenset[str]

    @property
    def example(self) -> Person:
        return self.people[0]


def assign(people: Sequence[Person], lines: Sequence[Line], situation: Situation) -> dict[str, str]:
    """Names by line ID."""
    if not people or not lines:
        return {}
    if len(people) > len(lines) and any(person.prefers for person in people):
        # Having a preference must not be what leaves someone over.
        indifferent = [replace(person, prefers="") for person in people]
        placed = set(assign(indifferent, lines, situation).values())
        people = [person for person in people if person.name in placed]

    wages = {person.name: situation.wage(person) for person in people}
    ranked = sorted(people, key=lambda person: -wages[person.name])
    is_large = len(people) * len({(line.squad, line.codes) for line in lines}) > _MOST_PAIRS
    pools = _pools(lines, situation, by_squad=is_large)
    kinds = _kinds(ranked, wages, pools, situation, by_rank=is_large)
    spare = situation.spare if len(people) < len(lines) else None
    counts = _counts(kinds, pools, spare, settled_stay=is_large)
    return _names(counts, situation, ranked)


def with_skills(
    names: Mapping[str, str],
    skilled: SkilledLines,
    people: Sequence[Person],
    lines: Sequence[Line],
    situation: Situation,
) -> dict[str, str]:
    """What `assign` gave, traded so that skilled posts are manned. That goes before all but a Squad on Staff."""
    wages = {person.name: situation.wage(person) for person in people}
    pools = _pools(lines, situation, by_squad=False)
    pool_of = {line.id: pool for pool in pools for line in pool.lines}
    kinds = _kinds(people, wages, pools, situation, by_rank=False)
    kind_of = {person.name: kind for kind in kinds for person in kind.people}

    def price(person: Person | None, line: Line | None) -> float:
        if not person:
            return _ANOTHER_LINE_OPEN * (line is not None and line.id in names)
        if not line:
            return _PLACED + _PREFERENCE * bool(person.prefers)
        is_their_own = situation.held.get(person.name) == line.id
        return _cost(kind_of[person.name], pool_of[line.id]) + _PLACED - _A_TWIN_LINE * is_their_own

    trades = SkillTrades(skilled, people, lines, names, price, price_of_no_supervisor=_SUPERVISED)
    trades.run()
    return trades.names()


def _pools(lines: Sequence[Line], situation: Situation, by_squad: bool) -> list[_Pool]:
    costs = {codes: situation.line_cost(codes) for codes in {line.codes for line in lines}}
    alike = defaultdict(list)
    for line in sorted(lines, key=lambda line: costs[line.codes]):
        alike[line.squad, () if by_squad else line.codes].append(line)
    return [
        _Pool(squad, members, cost=fmean(costs[line.codes] for line in members), times_of_day=_times_of_day(members))
        for (squad, _), members in alike.items()
    ]


def _times_of_day(lines: list[Line]) -> dict[str, float]:
    return shares_of_the_day(code for line in lines for code in line.codes)


def _kinds(
    ranked: Sequence[Person], wages: Mapping[str, float], pools: list[_Pool], situation: Situation, by_rank: bool
) -> list[_Kind]:
    pool_of = {line.id: pool for pool in pools for line in pool.lines}
    alike = defaultdict(list)
    for rank, person in enumerate(ranked):
        pay = rank * _WAGE_RANKS // len(ranked) if by_rank else wages[person.name]
        home = pool_of.get(situation.held.get(person.name, ""))
        too_soon = situation.too_soon.get(person.name, frozenset())
        alike[home, too_soon, pay, person.supervisor, person.squad, person.prefers].append(person)
    average = fmean(wages.values())
    return [
        _Kind(people, wage=fmean(wages[person.name] for person in people) / average, home=home, too_soon=too_soon)
        for (home, too_soon, *_), people in alike.items()
    ]


def _cost(kind: _Kind, pool: _Pool) -> float:
    cost = kind.wage * pool.cost - _PLACED
    if kind.example.squad == pool.squad:
        cost -= _OWN_SQUAD
    if kind.home is pool:
        cost -= _STAYING
    if pool.lines[0].id in kind.too_soon:
        cost += _TOO_SOON
    if kind.example.prefers:
        cost += _PREFERENCE * (1 - pool.times_of_day.get(kind.example.prefers, 0))
    return cost


def _choices(kind: _Kind, pools: list[_Pool], settled_stay: bool) -> list[_Pool]:
    if settled_stay and kind.home and not kind.example.supervisor and kind.example.squad in ("", kind.home.squad):
        return [kind.home]
    return pools


def _counts(
    kinds: list[_Kind], pools: list[_Pool], spare: Demand | None, settled_stay: bool
) -> dict[tuple[_Kind, _Pool], int]:
    """How many of each kind go to each pool."""
    problem = pulp.LpProblem("assignment", pulp.LpMinimize)
    placed: dict[tuple[_Kind, _Pool], pulp.LpVariable] = {}
    of_kind, in_pool, supervisors_in = defaultdict(list), defaultdict(list), defaultdict(list)
    for kind in kinds:
        for pool in _choices(kind, pools, settled_stay):
            people = placed[kind, pool] = problem.add_variable(f"placed_{len(placed):06}", 0, cat=pulp.LpInteger)
            of_kind[kind].append(people)
            in_pool[pool].append(people)
            if kind.example.supervisor:
                supervisors_in[pool.squad].append(people)

    costs = [(people, _cost(kind, pool)) for (kind, pool), people in placed.items()]
    left_open = {pool: problem.add_variable(f"open_{number:05}", 0) for number, pool in enumerate(pools)}
    for number, pool in enumerate(pools):
        problem += sum_of([*in_pool[pool], left_open[pool]]) == len(pool.lines), f"one_person_on_a_line_{number}"
    if spare:
        costs += _open_lines_within_the_spare(problem, left_open, spare)
    for number, (kind, people) in enumerate(of_kind.items()):
        problem += sum_of(people) <= len(kind.people), f"one_line_for_a_person_{number}"
    for squad, supervisors in supervisors_in.items():
        supervised = problem.add_variable(f"supervised_{squad}", 0, 1)
        problem += sum_of(supervisors) >= supervised, f"supervisor_in_squad_{squad}"
        costs.append((supervised, -_SUPERVISED))
    problem += total(costs)

    round_off(problem, placed.values())
    return {pair: round(people.varValue) for pair, people in placed.items() if people.varValue > 0.5}


def _open_lines_within_the_spare(
    problem: pulp.LpProblem, left_open: Mapping[_Pool, pulp.LpVariable], spare: Demand
) -> list[tuple[pulp.LpVariable, float]]:
    """Returns the price of the slots in which more lines are open than can be spared."""
    on_post: list[Counter[_Pool]] = [Counter() for _ in spare.people]
    for pool in left_open:
        for (day, code), lines in Counter(cell for line in pool.lines for cell in enumerate(line.codes)).items():
            if duty := parse_duty(code):
                for slot in spare.slots(day * DAY + duty.start, day * DAY + duty.end):
                    on_post[slot % len(on_post)][pool] += lines
    alike_slots = Counter((tuple(lines.items()), room) for lines, room in zip(on_post, spare.people, strict=True))
    prices = []
    for number, ((pools, room), slots) in enumerate(alike_slots.items()):
        missed = problem.add_variable(f"missed_{number:05}", 0)
        open_here = total((left_open[pool], lines / len(pool.lines)) for pool, lines in pools)
        problem += open_here <= room + missed, f"open_within_the_spare_{number}"
        prices.append((missed, _OPEN_HOUR * slots * spare.slot / HOUR))
    return prices


def _names(counts: dict[tuple[_Kind, _Pool], int], situation: Situation, ranked: Sequence[Person]) -> dict[str, str]:
    """Within a kind those who stay are named first, and then the best paid go to the cheapest lines."""

    def turn(pair: tuple[_Kind, _Pool]) -> tuple[bool, float]:
        kind, pool = pair
        return kind.home is not pool, pool.cost

    waiting = {kind: iter(kind.people) for kind, _ in counts}
    names: dict[str, str] = {}
    newcomers = defaultdict(list)
    for kind, pool in sorted(counts, key=turn):
        for _ in range(counts[kind, pool]):
            person = next(waiting[kind])
            if kind.home is pool:
                names[situation.held[person.name]] = person.name
            else:
                newcomers[pool].append(person)
    for pool, people in newcomers.items():
        free = [line for line in pool.lines if line.id not in names]
        for line, person in zip(free, sorted(people, key=ranked.index), strict=False):
            names[line.id] = person.name
    return names
