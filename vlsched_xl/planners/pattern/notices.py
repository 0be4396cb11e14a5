"""What a plan by pattern has to tell the scheduler."""

from collections import Counter
from collections.abc import Iterator

from ...model.agreed import broken_by_the_pattern
from ...model.clock import DAY_NAMES, HOUR, date_label, monday_of
from ...model.inputs import Inputs
from ...model.period import CYCLE_WEEKS
from ...model.roster import Line
from ...model.rotation import Rotation
from ...model.rotation_figures import Figures
from ...model.schedule import Schedule
from ...model.spelling.wording import more_people, some_of
from .ring_problem import usual_minutes
from .sizes import Sizes, TeamSizes


def manned_sizes(schedule: Schedule) -> Sizes:
    """The people whom each team has as the period ends."""
    team_of = {line.id: line.team for line in schedule.roster.lines}
    rows = (row for row in schedule.rows if not schedule.is_open(row))
    return Counter(team_of[row.stint.line] for row in rows if row.stint and row.stint.days.stop >= schedule.period.days)


def lines_for_hires(schedule: Schedule) -> list[Line]:
    """A team can grow, so someone new with a skill need not take anybody's place."""
    rotation = schedule.roster.rotation
    if not rotation or not rotation.has_true_teams:
        return []
    one_of_each = {line.team: line for line in schedule.roster.lines}.values()
    minimum = schedule.minimum
    posts = max(sum(minimum.skilled_posts(slot)) for slot in range(len(minimum.total.people)))
    return [Line(f" {line.team} {n}", line.squad, line.codes) for line in one_of_each for n in range(posts)]


def pattern_notices(schedule: Schedule, inputs: Inputs, sizes: TeamSizes, figures: Figures) -> Iterator[str]:
    """The gaps, the rules that it breaks, and anything that was assumed."""
    rotation, manned = sizes.rotation, manned_sizes(schedule)
    yield from _gaps(sizes, manned)
    yield from broken_by_the_pattern(schedule.roster.given_pattern, schedule.period, inputs.settings)
    yield from _hours(rotation, inputs, figures, manned.total())
    if not (pattern := inputs.pattern):
        return
    if inputs.schemes and pattern.scheme not in inputs.schemes:
        yield f"The shifts for {pattern.name} are not taken from the sheet Shifts, but made up: {rotation.legend}."
    if pattern.named and pattern.named.is_weekly and rotation.begins.weekday():
        monday = monday_of(rotation.begins)
        yield (
            f"{pattern.name} is written from a Monday, and Pattern start is a {DAY_NAMES[rotation.begins.weekday()]}. "
            f"For its usual weekends, set that to {date_label(monday)}."
        )


def _gaps(sizes: TeamSizes, now: Sizes) -> Iterator[str]:
    if when := sizes.out_of_reach():
        remedy = "Raise Teams, or change the Pattern or its shifts."
        yield f"More people would not close every gap: at some of these times no team is on duty: {when}. {remedy}"
    more = sizes.more_for(sizes.minimum, now)
    if not more:
        return
    which = "the others" if when else "them"
    words = f"The pattern leaves slots short. {more_people(more.total())} would close {which}"
    if not sizes.rotation.has_true_teams:
        yield f"{words}."
        return
    words += f": {_by_team(more)}."
    if sizes.more_for(sizes.minimum, Counter()).total() <= now.total():
        words += f" So would teams of other sizes: {_by_team(sizes.with_more(Counter(), now.total()))}."
    yield words


def _by_team(sizes: Sizes) -> str:
    return some_of([f"{people} in team {name}" for name, people in sorted(sizes.items())])


def _hours(rotation: Rotation, inputs: Inputs, figures: Figures, people: int) -> Iterator[str]:
    settings = inputs.settings
    if not rotation.design:
        if figures.hours * CYCLE_WEEKS * HOUR < settings.period_minutes - 1:
            yield f"The pattern averages {figures.hours * CYCLE_WEEKS:.3g} hours in 14 days, under Hours per period."
        return
    if figures.hours * HOUR > usual_minutes(settings) + 1:
        yield f"With so few people the ring averages {figures.hours:.1f} hours a week. More on Staff would lower that."
    if rotation.design.staff not in (0, people):
        yield (
            f"The ring was designed for {rotation.design.staff:,} people, and is kept for the {people:,} that there "
            "are now. To design one for them, build with --fresh."
        )
