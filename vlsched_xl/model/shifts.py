"""Shifts and the schemes that they make up."""

from collections.abc import Iterable
from dataclasses import dataclass

from .clock import EVERY_DAY, HOUR, days_label, hhmm, hours

STANDARD_LENGTH = 8 * HOUR
LONGEST_PART_TIME = 5 * HOUR
BASELINE, HEURISTIC, DESIGNED = "Baseline", "Heuristic", "Designed"
# A build that designs shifts may take one of these, where it makes the cheaper roster.
RUNNER_UP = f"{DESIGNED} runner-up"
FOR_THE_RESERVE = f"{DESIGNED} for the reserve"
WITHOUT_HOLD_OVERS = f"{DESIGNED} without hold-overs"
OTHER_DESIGNS = (RUNNER_UP, FOR_THE_RESERVE, WITHOUT_HOLD_OVERS)
_MOST_LISTED = 8

DAYS, EVENINGS, NIGHTS = "day", "evening", "night"
MORNING_FROM, EVENING_FROM, NIGHT_FROM = 4 * HOUR, 12 * HOUR, 20 * HOUR
TIME_OF_DAY_WORDS = {
    **dict.fromkeys(["day", "days", "daytime", "morning", "mornings", "early", "am"], DAYS),
    **dict.fromkeys(["evening", "evenings", "afternoon", "afternoons", "late", "swing", "pm"], EVENINGS),
    **dict.fromkeys(["night", "nights", "overnight", "graveyard", "mid", "mids"], NIGHTS),
}


def time_of_day_of(start: int) -> str:
    """Day, evening or night, by a shift's start: for preferences and colours."""
    if not MORNING_FROM <= start < NIGHT_FROM:
        return NIGHTS
    return DAYS if start < EVENING_FROM else EVENINGS


@dataclass(frozen=True, order=True)
class Shift:
    start: int
    length: int = STANDARD_LENGTH
    weekdays: tuple[int, ...] = EVERY_DAY
    premium: float = 0.0

    @property
    def end(self) -> int:
        return self.start + self.length

    @property
    def part_time(self) -> bool:
        return self.length <= LONGEST_PART_TIME

    def __str__(self) -> str:
        length = "" if self.length == STANDARD_LENGTH else f" ×{hours(self.length)} h"
        days = "" if self.weekdays == EVERY_DAY else f" {days_label(self.weekdays)}"
        return f"{hhmm(self.start)}{length}{days}"


@dataclass(frozen=True)
class Scheme:
    name: str
    shifts: tuple[Shift, ...]

    def premium(self, weekday: int, start: int, length: int) -> float:
        """The premium of the shift with these times; none for a shift outside the scheme."""
        same = (shift for shift in self.shifts if shift.start == start and shift.length == length)
        return min((shift.premium for shift in same if weekday in shift.weekdays), default=0.0)

    def describe(self) -> str:
        if len(self.shifts) > _MOST_LISTED:
            return f"{len(self.shifts)} shifts"
        return "; ".join(map(str, self.shifts))


def baseline(starts: Iterable[int]) -> Scheme:
    """Daily shifts of the standard length."""
    return Scheme(BASELINE, tuple(map(Shift, starts)))
