"""From dated posts to the repeating minimum and target that shifts and lines are planned for."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import reduce

from ..model.allowances import with_allowances
from ..model.clock import DAY
from ..model.demand import Demand, Post
from ..model.errors import refuse
from ..model.inputs import Inputs
from ..model.period import CYCLE_DAYS
from ..model.settings import LEAVE_ALONE, WHOLE_ALLOWANCE
from ..model.sick_study import study
from ..model.sickness import SickStudy


@dataclass(frozen=True)
class CycleDemand:
    minimum: Demand
    # The minimum with the allowances for leave and sickness on top.
    target: Demand
    # The minimum with the part of the allowances that Reserve names.
    reserve: Demand
    sickness: SickStudy | None
    # The one-off posts that are left to spare people and cover.
    unplanned: Sequence[Post] = ()

    @property
    def warnings(self) -> Sequence[str]:
        """On the sick history that the allowance rests on."""
        return self.sickness.warnings if self.sickness else ()


def cycle_demand(inputs: Inputs, relief: Sequence[Post], first_day: int, pooling: bool = True) -> CycleDemand:
    """Enough for every day from `first_day` to the end of the period.

    A one-off post gets no allowance. Where Staff has names it adds no lines either: nobody is hired for an evening.
    """
    period = inputs.period
    posts = [*inputs.posts_in_period, *relief]
    # With no day left, the roster is the one that the next period begins with.
    dates = period.dates[min(first_day, period.days - 1) :]
    standing = _standing(inputs, posts, dates)
    if not any(standing.people):
        dates = period.dates
        standing = _standing(inputs, posts, dates)
    with_one_offs = _with_one_offs(standing, inputs, posts, dates)
    if not any(with_one_offs.people):
        cause = f"no post is open from {period.start} to {period.last}"
        raise refuse("Posts", cause, "Correct their dates, or set Start date to a day on which one is.")

    sickness = study(inputs.sick_history, pooling) if inputs.settings.sick_allowance is None else None
    allowed_for = standing if any(standing.people) else with_one_offs
    target = with_allowances(allowed_for, inputs.settings, sickness)
    reserve = _reserve(allowed_for, inputs, sickness)
    if inputs.staff and any(standing.people):
        to_come = [post for post in inputs.posts if post.one_off and any(map(post.opens_on, dates))]
        return CycleDemand(standing, target=target, reserve=reserve, sickness=sickness, unplanned=to_come)
    target, reserve = target.at_least(with_one_offs), reserve.at_least(with_one_offs)
    return CycleDemand(with_one_offs, target=target, reserve=reserve, sickness=sickness)


def _standing(inputs: Inputs, posts: Sequence[Post], dates: Sequence[date]) -> Demand:
    """Where one post gives way to another, each slot needs the higher of the two, and not their sum."""
    period = inputs.period
    requirements = inputs.requirements.turned((period.cycle_start - period.anchor).days)
    open_together = {tuple(post for post in posts if not post.one_off and day in post.dates) for day in dates}
    return reduce(Demand.at_least, map(requirements.with_posts, open_together))


def _with_one_offs(standing: Demand, inputs: Inputs, posts: Sequence[Post], dates: Sequence[date]) -> Demand:
    by_round = defaultdict(list)
    for on in dates:
        round_of_cycle, day = divmod((on - inputs.period.cycle_start).days, CYCLE_DAYS)
        for post in posts:
            if post.one_off and post.opens_on(on):
                start = day * DAY + post.start
                by_round[round_of_cycle].append((start, start + post.length, post.guards))
    return reduce(Demand.at_least, map(standing.plus, by_round.values()), standing)


def _reserve(minimum: Demand, inputs: Inputs, sickness: SickStudy | None) -> Demand:
    settings = inputs.settings
    if settings.reserve == WHOLE_ALLOWANCE:
        return with_allowances(minimum, settings, sickness)
    share = settings.leave_allowance if settings.reserve == LEAVE_ALONE else 0
    return minimum.with_allowance([share] * len(minimum.people))
