"""Everything that the scheduler asks for, read and checked."""

from dataclasses import dataclass
from datetime import date

from .demand import Demand, Post
from .period import ONE_DAY, Period
from .person import Leave, Person
from .settings import Settings
from .shifts import Scheme
from .sickness import SickRecord


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    period: Period
    today: date
    # The Requirements table alone, from the period's anchor, on a grid fine enough for every post and shift.
    requirements: Demand
    posts: tuple[Post, ...] = ()
    schemes: tuple[Scheme, ...] = ()
    staff: tuple[Person, ...] = ()
    leave: tuple[Leave, ...] = ()
    sick_history: tuple[SickRecord, ...] = ()

    @property
    def open_from(self) -> date:
        """Earlier days count as past: their plans, their people and their minimum stay as they were."""
        return self.settings.replan_from or self.today

    @property
    def posts_in_period(self) -> list[Post]:
        """Those open on any of its days, or on the night before."""
        return [post for post in self.posts if post.dates.overlaps(self.period.start - ONE_DAY, self.period.last)]
