"""What an ordinary hour costs: of one person, and on average."""

from collections.abc import Iterable
from statistics import fmean

from .contract import USUAL_FULL_TIME
from .period import Period
from .person import Person
from .settings import Settings

# The searches price pay far below an empty post, which holds only while no wage is over so many times their unit.
_HIGHEST_RELATIVE_WAGE = 5


class Wages:
    def __init__(self, staff: Iterable[Person], settings: Settings) -> None:
        self._staff = tuple(staff)
        self._usual = settings.wage
        self._unit = max([self._usual, *(self.of(person) / _HIGHEST_RELATIVE_WAGE for person in self._staff)])

    def of(self, person: Person) -> float:
        """Their own, which may be 0; or else the Hourly wage."""
        return self._usual if person.wage is None else person.wage

    def relative(self, person: Person) -> float:
        """What a search weighs their billable hours by. Where nobody is paid, it still spares hours."""
        return self.of(person) / self._unit if self._unit else 1.0

    def mean_of_staff(self, period: Period) -> float:
        """Of those who serve in a period, by the hours of their contracts. For costs that name nobody."""
        serving = [person for person in self._staff if person.service.overlaps(period.start, period.last)]
        if not serving:
            return self._usual
        weeks = [person.terms.week_minutes for person in serving]
        weights = [USUAL_FULL_TIME if week is None else week for week in weeks]
        return fmean([self.of(person) for person in serving], weights if any(weights) else None)
