"""What people ask for on given dates: a day off, a shift, or not a shift."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from .codes import OFF, Duty, is_duty, parse_duty
from .rules.nights import is_night
from .shifts import DAYS, EVENING_FROM, EVENINGS, NIGHTS, time_of_day_of


def part_of_day(duty: Duty) -> str:
    """Day, evening or night, as people mean it in a wish: twelve hours from 19:00 are a night."""
    if is_night(duty):
        return NIGHTS
    return DAYS if duty.start < EVENING_FROM else EVENINGS


def shares_of_the_day(codes: Iterable[str]) -> dict[str, float]:
    """Of a line's shifts, the share that suits each preference. Twelves from 19:00 suit evening and night alike."""
    duties = [duty for code in codes if (duty := parse_duty(code))]
    parts = Counter(part for duty in duties for part in {time_of_day_of(duty.start), part_of_day(duty)})
    return {part: shifts / len(duties) for part, shifts in parts.items()}


@dataclass(frozen=True)
class Wish:
    """With neither `shifts` nor `part`, it is for a day off."""

    # As it is shown.
    words: str = OFF
    shifts: tuple[Duty, ...] = ()
    # Day, evening or night: any shift of that kind.
    part: str = ""
    # True for "not" that shift.
    against: bool = False

    @property
    def is_for_a_day_off(self) -> bool:
        return not self.shifts and not self.part

    @property
    def is_for_a_shift(self) -> bool:
        return not self.is_for_a_day_off and not self.against

    def is_met_by(self, code: str) -> bool:
        """Whether a cell that holds this code grants it. A hold-over makes no difference."""
        if self.is_for_a_day_off:
            return not is_duty(code)
        duty = parse_duty(code)
        is_that_shift = duty is not None and (duty.held(0) in self.shifts or part_of_day(duty) == self.part)
        return is_that_shift != self.against


@dataclass(frozen=True)
class Request:
    """One date of a row of the Requests sheet."""

    on: date
    wish: Wish
    must: bool = False


@dataclass(frozen=True, kw_only=True)
class UnmetWish:
    """A request, or a day's shift against what someone Prefers."""

    name: str
    on: date
    wanted: str
    # What the cell holds instead.
    code: str
    must: bool
    why: str
