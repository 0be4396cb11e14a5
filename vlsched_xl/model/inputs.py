"""Everything that the scheduler asks for, read and checked."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from .clock import PERIOD_DAYS
from .demand import Demand, Post
from .people import Leave, Person
from .settings import Settings
from .shifts import Scheme
from .sickness import SickRecord
from .spelling import name_key


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    start: date
    # The Requirements table alone, on a grid fine enough for every post and shift.
    requirements: Demand
    posts: tuple[Post, ...] = ()
    schemes: tuple[Scheme, ...] = ()
    staff: tuple[Person, ...] = ()
    leave: tuple[Leave, ...] = ()
    history: tuple[SickRecord, ...] = ()

    @property
    def dates(self) -> list[date]:
        return [self.start + timedelta(day) for day in range(PERIOD_DAYS)]

    @cached_property
    def _wages(self) -> dict[str, float]:
        return {name_key(person.name): person.wage for person in self.staff if person.wage}

    def wage_of(self, name: str) -> float:
        """The person's own wage, or else the average."""
        return self._wages.get(name_key(name), self.settings.wage)
