"""The minimum that a command goes by: today's inputs, with past days as an earlier schedule had them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..model.breaks import ReliefDay, relief_posts
from ..model.clock import day_label
from ..model.inputs import Inputs
from ..model.minimum import Minimum, Opening, dated_minimum, with_past
from ..model.schedule import Schedule


def as_inputs_stand(inputs: Inputs, relief: Sequence[ReliefDay]) -> Minimum:
    """On every day, past or not."""
    minimum = dated_minimum(inputs.period, inputs.requirements, [*inputs.posts, *relief_posts(relief)])
    return replace(minimum, closed_days=tuple(sorted(map(inputs.period.day_of, inputs.closed_dates))))


def keeping_the_past(inputs: Inputs, relief: Sequence[ReliefDay], earlier: Schedule, first_open_day: int) -> Minimum:
    """Where Replan from lies ahead, a post with a stated date still counts on the days until then."""
    period, current = inputs.period, as_inputs_stand(inputs, relief)
    minimum = with_past(current, period, earlier.minimum, earlier.period, first_open_day)

    with_dates = _openings_with_stated_dates(inputs, relief)
    not_yet_past = range(period.days_before(inputs.today), first_open_day)
    left_out = Counter(opening.unnamed for opening in current.openings)
    left_out -= Counter(opening.unnamed for opening in minimum.openings)
    added = []
    for opening in current.openings:
        if left_out[opening.unnamed] and opening in with_dates and opening.day in not_yet_past:
            left_out[opening.unnamed] -= 1
            added.append(opening)
    return replace(minimum, openings=(*minimum.openings, *added))


def _openings_with_stated_dates(inputs: Inputs, relief: Sequence[ReliefDay]) -> set[Opening]:
    posts = [post for post in inputs.posts if post.dates.first]
    posts += [post for post in relief_posts(relief) if post.one_off]
    return set(dated_minimum(inputs.period, inputs.requirements, posts).openings)


def past_minimum_notes(inputs: Inputs, relief: Sequence[ReliefDay], schedule: Schedule) -> Iterator[str]:
    """Say so where days do not count with the minimum that the inputs now give."""
    kept, current, slot = schedule.minimum, as_inputs_stand(inputs, relief), schedule.minimum.total.slot
    differing = [day for day in range(schedule.first_open_day) if _needs(kept, day, slot) != _needs(current, day, slot)]
    if not differing:
        return
    before = f"Days before {day_label(inputs.period.on(schedule.first_open_day))} keep the minimum that they had"
    if inputs.period.on(differing[-1]) < inputs.today:
        yield f"{before}; the setting Replan from moves that day."
    else:
        yield f"{before}, although some are still to come. If your changes apply sooner, set Replan from to today."


def _needs(minimum: Minimum, day: int, slot: int) -> dict[str, tuple[int, ...]]:
    demands = {"": minimum.total} | minimum.by_skill
    of_the_day = {skill: replace(demand, people=demand.day(day)) for skill, demand in demands.items()}
    return {skill: demand.refined(slot).people for skill, demand in of_the_day.items() if any(demand.people)}
