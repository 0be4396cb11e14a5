"""How many more of each skill the lines need, and when."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import pulp

from ...model.coverage import Coverage
from ...model.row import Row
from ...model.schedule import Schedule
from ...model.skills import SkillSet, places_in
from ...model.spelling import some_of
from ...optimize.solver import Deadline, solve, sum_of, total
from ..licences import skill_gaps, when

# In licences, for a post that stays empty for one slot: there may be nobody on duty to give one to.
_EMPTY_POST = 2.0
_NODES = 200


def skills_lacking(schedule: Schedule, first_day: int, deadline: Deadline) -> Iterator[str]:
    """Of the lines as planned. A gap that an absence opens says nothing about them: cover is proposed for it."""
    if not schedule.minimum.skills:
        return
    rows = [row.with_cells(dict(enumerate(row.plan))) if row.stint else row for row in schedule.rows]
    coverage = Coverage(schedule.with_rows(rows))
    gaps = skill_gaps(coverage, first_day)
    to_license = _fewest_licences(coverage, first_day, deadline) if gaps else {}
    for skill in coverage.skills:
        words = []
        if lines := [row.who for row in to_license.get(skill, ())]:
            needed = f"{len(lines)} more {skill} {'is' if len(lines) == 1 else 'are'} needed"
            words.append(f"{needed}, for example on the lines of {some_of(lines)}.")
        if skill in gaps:
            words.append(f"Posts that take {skill} are short on {when(coverage, gaps[skill])}.")
        if words:
            yield " ".join(words)


def _fewest_licences(coverage: Coverage, first_day: int, deadline: Deadline) -> dict[str, list[Row]]:
    """By skill, the rows whose people would close the gaps if they had it. Everyone stays on their line."""
    problem = pulp.LpProblem("licences", pulp.LpMinimize)
    rows = coverage.schedule.rows
    granted = {
        (number, place): problem.add_variable(f"grant_{number:05}_{place}", 0, 1, pulp.LpInteger)
        for number in range(len(rows))
        for place in range(len(coverage.skills))
    }
    for number in range(len(rows)):
        own = (granted[number, place] for place in range(len(coverage.skills)))
        problem += sum_of(own) <= 1, f"one_more_skill_for_a_person_{number}"
    costs = [(grant, 1.0) for grant in granted.values()]
    for case, ((unqualified, skills, missing), slots) in enumerate(_shortfalls(coverage, first_day).items()):
        empty = problem.add_variable(f"empty_{case:05}", 0)
        grants = [granted[number, place] for number in unqualified for place in places_in(skills)]
        problem += sum_of([*grants, empty]) >= missing, f"skilled_posts_{case}"
        costs.append((empty, _EMPTY_POST * slots))
    problem += total(costs)
    solve(problem, deadline, nodes=_NODES)

    found = defaultdict(list)
    for (number, place), grant in granted.items():
        if grant.varValue > 0.5:
            found[coverage.skills[place]].append(rows[number])
    return found


def _shortfalls(coverage: Coverage, first_day: int) -> Counter[tuple[tuple[int, ...], SkillSet, int]]:
    """The slots in which a combination lacks so many people, with the rows that are on duty and have none of it."""
    rows, per_day = coverage.schedule.rows, coverage.grid.per_day
    on_duty = defaultdict(list)
    for number, row in enumerate(rows):
        for slot in coverage.slots_with_eve_and_morrow(row):
            on_duty[slot].append(number)
    found: Counter[tuple[tuple[int, ...], SkillSet, int]] = Counter()
    for slot in range(first_day * per_day, len(coverage.by_skill)):
        for skills, spare in coverage.by_skill[slot].margins.items():
            if spare < 0:
                unqualified = (n for n in on_duty[slot] if not coverage.skills_of(rows[n], slot // per_day) & skills)
                found[tuple(unqualified), skills, -spare] += 1
    return found
