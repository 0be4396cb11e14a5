"""The rotations that are known by name. Employers mix these names up, so a name is never shown without its sequence."""

import re
from dataclasses import dataclass
from datetime import date

from .clock import HOUR, WEEK_DAYS
from .spelling.values import Value, folded, text

DESIGNED_RING = "designed"
DAY_OFF_SIGN = "-"


@dataclass(frozen=True)
class NamedPattern:
    name: str
    shift_minutes: int
    # Each is worked by a team from each of the offsets, which count days into it.
    sequences: tuple[str, ...]
    offsets: tuple[int, ...]

    @property
    def is_weekly(self) -> bool:
        """Then it is written from a Monday."""
        return len(self.sequences[0]) % WEEK_DAYS == 0


_DAYS, _NIGHTS = "DD--DDD--DD---", "NN--NNN--NN---"
_EACH_WEEK = (0, 7, 14, 21)

NAMED_PATTERNS = (
    NamedPattern("Pitman", 12 * HOUR, (_DAYS, _NIGHTS), (0, 7)),
    NamedPattern("2-2-3", 12 * HOUR, (_DAYS + _NIGHTS,), _EACH_WEEK),
    # Even spacing would leave days empty.
    NamedPattern("Panama", 12 * HOUR, (_DAYS * 2 + _NIGHTS * 2,), (0, 7, 28, 35)),
    NamedPattern("DuPont", 12 * HOUR, ("NNNN---DDD-NNN---DDDD-------",), _EACH_WEEK),
    NamedPattern("4 on 4 off", 12 * HOUR, ("DDDD----NNNN----",), (0, 4, 8, 12)),
    NamedPattern("DDNN", 12 * HOUR, ("DDNN----",), (0, 2, 4, 6)),
    NamedPattern("Continental", 8 * HOUR, ("DDEEENN--DDDEENN---DDEENNN--",), _EACH_WEEK),
    NamedPattern("Southern Swing", 8 * HOUR, ("DDDDDDD--EEEEEEE--NNNNNNN---",), _EACH_WEEK),
)
# What a spreadsheet makes of 2-2-3.
_TAKEN_FOR_A_DATE = ((2003, 2, 2), (2002, 2, 3))


def _key(name: str) -> str:
    plain = re.sub("( (shift|schedule|pattern|rotation|rota|plan))+$", "", folded(name))
    if re.fullmatch("[dn -]*", plain):
        return plain  # DD-NN is a sequence, and no spelling of DDNN
    return re.sub(r"\W", "", plain.replace("four", "4"))


_BY_KEY = {_key(pattern.name): pattern for pattern in NAMED_PATTERNS}


def named_pattern(typed: str) -> NamedPattern | None:
    """The one that this is a spelling of."""
    return _BY_KEY.get(_key(typed))


def pattern_as_typed(value: Value) -> str:
    """The setting Pattern. What a sequence means depends on the shifts, so it stays as it is."""
    if isinstance(value, date) and (value.year, value.month, value.day) in _TAKEN_FOR_A_DATE:
        return "2-2-3"
    return DESIGNED_RING if folded(value) in (DESIGNED_RING, "design") else text(value)
