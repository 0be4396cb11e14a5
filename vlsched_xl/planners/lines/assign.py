"""Step 9: put people on lines at the least wage-weighted cost."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pulp

from ...model.clock import DAY, HOUR
from ...model.codes import parse_duty
from ...model.demand import Demand
from ...model.person import Person
from ...model.roster import Line
from ...optimize.solver import round_off, sum_of, total
from .pools import OPEN_HOUR, SUPERVISED, Kind, Pool, kinds_of, pools_of, price_of
from .situation import Situation

# Above so many pairs of a person and a kind of line, lines are pooled by squad and wages by rank.
_MOST_PAIRS = 60_000


def assign(people: Sequence[Person], lines: Sequence[Line], situation: Situation) -> dict[str, str]:
    """Names by line ID."""
    if not people or not lines:
        return {}
    if len(people) > len(lines) and any(person.prefers for person in people):
        people = _placed_but_for_preferences(people, lines, situation)

    ranked = sorted(people, key=lambda person: -situation.wage(person))
    is_large = len(people) * len({(line.squad, line.codes) for line in lines}) > _MOST_PAIRS
    pools = pools_of(lines, situation, by_squad=is_large)
    kinds = kinds_of(ranked, pools, situation, by_rank=is_large)
    spare = situation.spare if len(people) < len(lines) else None
    counts = _counts(kinds, pools, spare, settled_stay=is_large)
    return _names(counts, situation, ranked)


def _placed_but_for_preferences(people: Sequence[Person], lines: Sequence[Line], situation: Situation) -> list[Person]:
    """Having a preference must not be what leaves someone over."""
    indifferent = [replace(person, prefers="") for person in people]
    placed = set(assign(indifferent, lines, situation).values())
    return [person for person in people if person.name in placed]


def _choices(kind: Kind, pools: list[Pool], settled_stay: bool) -> list[Pool]:
    if settled_stay and kind.home and not kind.example.supervisor and kind.example.squad in ("", kind.home.squad):
        return [kind.home]
    return pools


def _counts(
    kinds: list[Kind], pools: list[Pool], spare: Demand | None, settled_stay: bool
) -> dict[tuple[Kind, Pool], int]:
    """How many of each kind go to each pool."""
    problem = pulp.LpProblem("assignment", pulp.LpMinimize)
    placed: dict[tuple[Kind, Pool], pulp.LpVariable] = {}
    of_kind, in_pool, supervisors_in = defaultdict(list), defaultdict(list), defaultdict(list)
    for kind in kinds:
        for pool in _choices(kind, pools, settled_stay):
            people = placed[kind, pool] = problem.add_variable(f"placed_{len(placed):06}", 0, cat=pulp.LpInteger)
            of_kind[kind].append(people)
            in_pool[pool].append(people)
            if kind.example.supervisor:
                supervisors_in[pool.squad].append(people)

    costs = [(people, price_of(kind, pool)) for (kind, pool), people in placed.items()]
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
        costs.append((supervised, -SUPERVISED))
    problem += total(costs)

    round_off(problem, placed.values())
    return {pair: round(people.varValue) for pair, people in placed.items() if people.varValue > 0.5}


def _open_lines_within_the_spare(
    problem: pulp.LpProblem, left_open: Mapping[Pool, pulp.LpVariable], spare: Demand
) -> list[tuple[pulp.LpVariable, float]]:
    """Returns the price of the slots in which more lines are open than can be spared."""
    on_post: list[Counter[Pool]] = [Counter() for _ in spare.people]
    for pool in left_open:
        cells = Counter(cell for line in pool.lines for cell in enumerate(line.codes))
        for (day, code), lines in cells.items():
            if duty := parse_duty(code):
                for slot in spare.slots(day * DAY + duty.start, day * DAY + duty.end):
                    on_post[slot % len(on_post)][pool] += lines
    alike_slots = Counter((tuple(lines.items()), room) for lines, room in zip(on_post, spare.people, strict=True))
    prices = []
    for number, ((pools, room), slots) in enumerate(alike_slots.items()):
        missed = problem.add_variable(f"missed_{number:05}", 0)
        open_here = total((left_open[pool], lines / len(pool.lines)) for pool, lines in pools)
        problem += open_here <= room + missed, f"open_within_the_spare_{number}"
        prices.append((missed, OPEN_HOUR * slots * spare.slot / HOUR))
    return prices


def _names(counts: dict[tuple[Kind, Pool], int], situation: Situation, ranked: Sequence[Person]) -> dict[str, str]:
    """Within a kind those who stay are named first, and then the best paid go to the cheapest lines."""

    def turn(pair: tuple[Kind, Pool]) -> tuple[bool, float]:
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
