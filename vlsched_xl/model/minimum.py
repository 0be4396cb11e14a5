"""The minimum on real dates. A day that is past keeps the one that it had."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from .clock import DAY, HOUR
from .demand import Demand, Post
from .period import CYCLE_DAYS, Period
from .spelling.values import name_key

# A post, or its relief, can run into the period from this many days before.
_DAYS_BEFORE = 2


class Opening(NamedTuple):
    """One post on one day. Times are minutes from that day's midnight."""

    day: int
    start: int
    end: int
    guards: int
    # Empty in a workbook of an earlier format.
    post: str = ""
    skill: str = ""
    one_off: bool = False
    # True where the post did not exist before the period.
    is_new: bool = False

    @property
    def unnamed(self) -> "Opening":
        """What it adds to the head count."""
        return Opening(self.day, self.start, self.end, self.guards)


@dataclass(frozen=True)
class Minimum:
    """For a period and the day after it."""

    # What the Requirements sheet asks; the posts come on top.
    required: Demand
    openings: tuple[Opening, ...] = ()
    # The days, also around the period, on which a post is closed that would otherwise open.
    closed_days: tuple[int, ...] = ()

    @cached_property
    def total(self) -> Demand:
        """People per slot."""
        return _with_openings(self.required, self.openings)

    @cached_property
    def by_skill(self) -> dict[str, Demand]:
        """Those among them who must have each skill."""
        nobody = replace(self.required, people=(0,) * len(self.required.people))
        found = {}
        for skill in sorted({opening.skill for opening in self.openings if opening.skill}, key=name_key):
            demand = _with_openings(nobody, [opening for opening in self.openings if opening.skill == skill])
            if any(demand.people):
                found[skill] = demand
        return found

    @cached_property
    def skills(self) -> tuple[str, ...]:
        """Those in use. A `SkillSet` has a bit for each, in this order."""
        return tuple(self.by_skill)

    def skilled_posts(self, slot: int) -> tuple[int, ...]:
        """How many each skill has."""
        return tuple(demand.people[slot] for demand in self.by_skill.values())


def _with_openings(demand: Demand, openings: Sequence[Opening]) -> Demand:
    spells = [(one.day * DAY + one.start, one.day * DAY + one.end, one.guards) for one in openings]
    return demand.plus(spells, wrap=False)


# Of an old workbook from which it cannot be recovered.
NOT_RECORDED = Minimum(Demand(HOUR, 0, ()))


def dated_minimum(period: Period, requirements: Demand, posts: Sequence[Post]) -> Minimum:
    """The minimum as the inputs stand. Posts that open after the period are left to the next one."""
    people: list[int] = []
    for day in range(period.days + 1):
        people += requirements.day(period.fortnight_day(day))
    required = Demand(requirements.slot, period.start.weekday(), tuple(people))
    begun = [post for post in posts if not post.dates.first or post.dates.first <= period.last]
    return Minimum(required, tuple(_openings(period, begun)))


def _openings(period: Period, posts: Sequence[Post]) -> Iterator[Opening]:
    for day in range(-_DAYS_BEFORE, period.days + 1):
        for post in posts:
            if post.opens_on(period.on(day)):
                yield Opening(
                    day=day,
                    start=post.start,
                    end=post.start + post.length,
                    guards=post.guards,
                    post=post.name,
                    skill=post.skill,
                    one_off=post.one_off,
                    is_new=(post.dates.first or date.min) >= period.start,
                )


def with_past(
    minimum: Minimum, period: Period, earlier: Minimum, earlier_period: Period, first_open_day: int
) -> Minimum:
    """`minimum`, with the days before `first_open_day` as `earlier` had them.

    A night belongs to the day on which it starts, so the last night that is past keeps its posts until morning.
    """
    if earlier == NOT_RECORDED:
        return minimum
    days_later = earlier_period.day_of(period.start)
    past = range(-days_later - _DAYS_BEFORE, min(earlier_period.days - days_later, first_open_day))
    moved = [opening._replace(day=opening.day - days_later) for opening in earlier.openings]
    kept = [opening for opening in moved if opening.day in past and opening.day >= -_DAYS_BEFORE]
    openings = list(_in_todays_words(kept, minimum))
    openings += [opening for opening in minimum.openings if opening.day not in past]
    past_days = range(max(0, -days_later), past.stop)
    required = _required_with_past(minimum.required, earlier.required, past_days, days_later)
    closed_then = (day - days_later for day in earlier.closed_days if -CYCLE_DAYS <= day - days_later < past.stop)
    return Minimum(required, tuple(openings), tuple(sorted({*closed_then, *minimum.closed_days})))


def _required_with_past(now: Demand, then: Demand, past_days: range, days_later: int) -> Demand:
    """`now` begins `days_later` than `then`."""
    if not past_days:
        return now
    slot = min(now.slot, then.slot)
    now, then = now.refined(slot), then.refined(slot)
    people: list[int] = []
    for day in range(now.days):
        people += then.day(day + days_later) if day in past_days else now.day(day)
    return Demand(slot, now.first_weekday, tuple(people))


def _in_todays_words(past: Sequence[Opening], today: Minimum) -> Iterator[Opening]:
    """Nobody's licence is kept for a skill that no post has any more. A post without a name takes that of its like."""
    skills = {name_key(skill): skill for skill in today.skills}
    alike = defaultdict(list)
    for opening in today.openings:
        alike[opening.unnamed].append(opening.post)
    for opening in past:
        names = alike[opening.unnamed]
        post = opening.post or (names.pop(0) if names else "")
        yield opening._replace(post=post, skill=skills.get(name_key(opening.skill), ""))
