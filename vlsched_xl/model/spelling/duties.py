"""Times of duty within a roster's cell, such as `6am-2pm` or `8:00-20:00 Gate`."""

import re
from itertools import pairwise
from typing import NamedTuple

from ..clock import DAY, HOUR, NOON, QUARTER, clock, end_clock
from ..codes import LONGEST_SHIFT, Duty
from .times import time_range
from .values import Value, folded

_TIME = (
    r"(?:[0-9]{1,2}(?:(?:[:.]| ?h ?)?[0-5][0-9])?(?::00)?(?: ?(?:[ap]\.?m\b\.?|hrs?\b|uhr\b|h\b)|[ap]\b)?"
    r"|(?:12 )?(?:noon|midnight)|midi|minuit)"
)
_RANGE = re.compile(
    rf"(?<![0-9a-z])(?<![0-9][-.:])({_TIME})(?: ?[-~] ?| ?(?:to|until|till|bis) ?| a )({_TIME})(?![-.:]?[0-9]|[a-z])"
)
_FILLER = re.compile(r"\b(from|von|de|and|und|y|et)\b|[-,;/&+|()\[\]:=]")
# Before this, a bare hour more likely means the afternoon.
_EARLIEST_BARE_START = 5 * HOUR


class Times(NamedTuple):
    """A spell as it is written, in minutes from the midnight before it starts."""

    start: int
    end: int

    @property
    def spelt(self) -> str:
        """As `times_in` reads it back."""
        return f"{clock(self.start)}-{end_clock(self.end)}"

    @property
    def on_the_grid(self) -> "Times":
        """Rounded inwards, so that nobody counts as present who is not."""
        return Times(-(-self.start // QUARTER) * QUARTER, self.end // QUARTER * QUARTER)

    @property
    def duty(self) -> Duty:
        """What is beyond the longest shift is a hold-over."""
        start, end = self.on_the_grid
        length = min(end - start, LONGEST_SHIFT)
        return Duty(start, length, hold=end - start - length)


class Found(NamedTuple):
    times: list[Times]
    # Whatever else stands there, in lower case.
    label: str


def has_times(value: Value) -> bool:
    """Whether it holds a range of times, be it ambiguous or not."""
    return isinstance(value, str) and bool(_RANGE.search(folded(value)))


def times_in(value: Value) -> Found | None:
    """None if there are no times, or if any could be read in two ways, as `9-5` can."""
    typed = folded(value)
    times = [_times(start, end) for start, end in _RANGE.findall(typed)]
    certain = [one for one in times if one]
    # Times that overlap are alternatives, as in `Mon 08:00-18:00, Tue 11:00-21:00`.
    if not times or len(certain) < len(times) or any(one.end > other.start for one, other in pairwise(sorted(certain))):
        return None
    return Found(certain, " ".join(_FILLER.sub(" ", _RANGE.sub(" ", typed)).split()))


def _times(first: str, last: str) -> Times | None:
    ends = time_range(f"{first}-{last}")
    if not ends or _is_ambiguous(first, last, *ends):
        return None
    start, end = ends
    times = Times(start, end if end > start else end + DAY)
    return times if times.duty.length > 0 and times.duty.start < DAY else None


def _is_ambiguous(first: str, last: str, start: int, end: int) -> bool:
    if start == end == 0:
        return not last.startswith(("23", "24"))  # 00:00-00:00 is how many programs write a day off
    if (end - start) % DAY > LONGEST_SHIFT and _may_mix_up_am_and_pm(first, last):
        return True  # in 4pm-12pm and 9pm-5pm, a slip is likelier than a duty of 20 hours
    if _tells_the_half_of_the_day(last):
        return False
    if not (0 < start < NOON + HOUR and 0 < end < NOON + HOUR):
        return _tells_the_half_of_the_day(first) and 0 < end < NOON
    # Both could be on a 12-hour clock, which has no zero in front.
    if start == end:
        return not first.startswith("0")
    return end < start or (start < _EARLIEST_BARE_START and not first.startswith("0"))


def _tells_the_half_of_the_day(time: str) -> bool:
    return bool(re.search("[0-9 ][ap]|noon|mi", time))


def _may_mix_up_am_and_pm(first: str, last: str) -> bool:
    """Many mix up 12am and 12pm, and some type the same letters twice."""
    has_twelve_oclock = any(re.match("12.*[ap]", time) for time in (first, last))
    halves = [re.findall("[0-9 ]([ap])", time) for time in (first, last)]
    return has_twelve_oclock or halves in ([["a"], ["a"]], [["p"], ["p"]])
