"""What a request asks for: a day off, a shift, or not to have one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....model.clock import hhmm
from ....model.codes import OFF, Duty, parse_duty, tidy
from ....model.errors import Unreadable
from ....model.requests import Wish
from ....model.shift_codes import ShiftCodes
from ....model.shifts import TIME_OF_DAY_WORDS, Scheme
from ....model.spelling.times import time_of_day, time_range
from ....model.spelling.values import Value, folded, text
from ....model.spelling.wording import quoted
from ..log import fits

_DAY_OFF = ("off", "day off", "free", "frei", "libre", "repos", "rdo")
_NOT = re.compile(r"(?:not|no|nicht|kein|keine|pas) (.+)")
_MOST_OFFERED = 8


class WishReader:
    """Knows the site's shifts, so that a wish for any other is refused."""

    def __init__(self, schemes: Sequence[Scheme], codes: Mapping[str, ShiftCodes]) -> None:
        self.duties = sorted({Duty(shift.start, shift.length) for scheme in schemes for shift in scheme.shifts})
        self.named = [named for own in codes.values() for named in own.named]

    def __call__(self, value: Value) -> Wish:
        typed = folded(value)
        if typed in _DAY_OFF:
            return Wish()
        if against := _NOT.fullmatch(text(value).lower()):
            wish = self._shift(against[1])
            return replace(wish, words=f"not {wish.words}", against=True)
        return self._shift(value)

    def _shift(self, value: Value) -> Wish:
        if named := [named for named in self.named if tidy(named.code) == tidy(text(value))]:
            return Wish(named[0].code, tuple(dict.fromkeys(shift.duty for shift in named)))
        if part := TIME_OF_DAY_WORDS.get(re.sub(" shifts?$", "", folded(value))):
            return Wish(part, part=part)
        if wish := self._by_times(value):
            return wish
        choices = list(dict.fromkeys(shift.code for shift in self.named)) or [duty.code for duty in self.duties]
        offered = ", ".join([*choices[:_MOST_OFFERED], "day", "evening", "night"])
        remedy = f"Type {OFF}, a shift ({offered}), or not and a shift. Leave goes on the sheet Leave."
        raise Unreadable(f"{quoted(value)} is no shift of this site", remedy)

    def _by_times(self, value: Value) -> Wish | None:
        """A range, or a start. A site that lists no shifts may have any."""
        if (ends := time_range(value)) and (duty := parse_duty("-".join(map(hhmm, ends)))):
            return Wish(duty.code, (duty,)) if duty in self.duties or not self.duties else None
        if not fits(time_of_day, value):
            return None
        start = time_of_day(value)
        shifts = tuple(duty for duty in self.duties or [Duty(start)] if duty.start == start)
        return Wish(hhmm(start), shifts) if shifts else None
