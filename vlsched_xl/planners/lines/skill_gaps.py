"""How many more of each skill the lines need, and when."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean

from ...model.clock import HOUR
from ...model.codes import parse_duty
from ...model.coverage import Coverage
from ...model.period import CYCLE_DAYS
from ...model.person import Person
from ...model.roster import Line
from ...model.schedule import Schedule
from ...model.skills import Licence, parts_of
from ..licences import more_needed, skill_gaps, when
from .placement import Movable, Placement
from .skill_trades import SkillTrades


def skills_lacking(schedule: Schedule, placement: Placement, for_hires: Sequence[Line] = ()) -> Iterator[str]:
    """Of the lines as planned. A gap that an absence opens says nothing about them: cover is proposed for it.

    A new person takes somebody's line, or one of those `for_hires`.
    """
    if not schedule.minimum.skills:
        return
    rows = [row.with_cells(dict(enumerate(row.plan))) if row.stint else row for row in schedule.rows]
    coverage = Coverage(schedule.with_rows(rows))
    gaps = skill_gaps(coverage, schedule.first_open_day)
    if not gaps:
        return
    movable = placement.movable()
    words = list(_remedies(movable._replace(lines=[*movable.lines, *for_hires])))
    words += [f"Posts that take {skill} are short on {when(coverage, own)}." for skill, own in gaps.items()]
    yield " ".join(words)


def _remedies(movable: Movable) -> Iterator[str]:
    as_placed = movable.skilled.hours_empty(_trades(movable).margins)
    if not as_placed:
        return
    hired, hours_left = _hired(movable)
    for skill, people in hired.items():
        yield f"{more_needed(people, skill)}."
    if not hired and hours_left < as_placed:
        yield "Moving people between lines would man more skilled posts; a build with --fresh does that."


def _trades(movable: Movable) -> SkillTrades:
    """In which only the skills count."""
    skilled, people, lines, names = movable
    return SkillTrades(skilled, people, lines, names, price=lambda person, line: 0.0, price_of_no_supervisor=0.0)


def _hired(movable: Movable) -> tuple[Counter[str], float]:
    """People are added for the skill that is most wanted, until more would not help. Also gives the hours left."""
    skilled, hours_of_a_line = movable.skilled, _hours_of_a_line(movable)
    hired: Counter[str] = Counter()
    helpful, fewest_hours = hired.copy(), float("inf")
    while fewest_hours:
        trades = _trades(movable)
        trades.run(polishing=False)
        hours_empty = skilled.hours_empty(trades.margins)
        if hours_empty >= fewest_hours:
            break
        helpful, fewest_hours = hired.copy(), hours_empty
        helped = skilled.hours_helped(trades.margins)
        skill = max(helped, key=helped.__getitem__)
        newcomers = []
        for _ in range(max(1, int(helped[skill] // hours_of_a_line))):
            hired[skill] += 1
            # No real name begins with a space.
            newcomers.append(Person(f" {skill} {hired[skill]}", licences=tuple(map(Licence, parts_of(skill)))))
        movable = movable._replace(people=[*movable.people, *newcomers], names=trades.names())
    return helpful, fewest_hours


def _hours_of_a_line(movable: Movable) -> float:
    """The most that any is on post in the period."""
    a_day = [fmean(duty.length if duty else 0 for duty in map(parse_duty, line.codes)) for line in movable.lines]
    return max([HOUR / CYCLE_DAYS, *a_day]) / HOUR * movable.skilled.period.days
