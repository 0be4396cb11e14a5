"""The times of the week at which someone cannot work."""

from collections.abc import Iterable
from dataclasses import dataclass

from .clock import DAY, EVERY_DAY, WEEK_DAYS, days_label, span
from .codes import Duty


@dataclass(frozen=True)
class Unavailable:
    """Times are minutes from the midnight of each weekday, and may run on into the next day."""

    weekdays: tuple[int, ...] = EVERY_DAY
    start: int = 0
    end: int = DAY
    # Where the times were given as a word, such as "nights".
    word: str = ""

    def overlaps(self, weekday: int, start: int, end: int) -> bool:
        """Whether it shares any time with a spell whose minutes count from this weekday's midnight."""
        for days_later in (-1, 0, 1):
            applies = (weekday + days_later) % WEEK_DAYS in self.weekdays
            if applies and start < self.end + days_later * DAY and self.start + days_later * DAY < end:
                return True
        return False

    def __str__(self) -> str:
        times = self.word or ("" if (self.start, self.end) == (0, DAY) else span(self.start, self.end))
        days = days_label(self.weekdays)
        if self.weekdays == EVERY_DAY:
            days = "" if self.word else "daily"
        return f"{days} {times}".strip()


def clash_with(times: Iterable[Unavailable], weekday: int, duty: Duty) -> Unavailable | None:
    """The first of these times that a duty on this weekday overlaps, its hold-over included."""
    return next((time for time in times if time.overlaps(weekday, duty.start, duty.end)), None)
