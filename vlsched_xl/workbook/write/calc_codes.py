"""Formulas that read one day cell's code as a length, a start and an end, in minutes; and what they give."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...model import codes
from ...model.clock import DAY, QUARTER
from ...model.shift_codes import ShiftCodes
from ...model.shifts import STANDARD_LENGTH
from ...model.spelling.values import DASHES
from .calc import NEVER, Calc

_TIME_WIDTH, _HOLD_WIDTH = 9, 12


class Times(NamedTuple):
    """Of one day cell. The length is 0 when not on post, and -1 for an unknown code."""

    length: int
    start: int
    end: int

    def part(self, name: str) -> int:
        """One of the three, by name."""
        return self[self._fields.index(name)]


NOT_AT_WORK = Times(length=0, start=NEVER, end=-NEVER)


@lru_cache(maxsize=8192)
def times_of(code: str, day: int, training_start: int, training: int) -> Times:
    """What the formulas give for a code."""
    midnight = day * DAY
    if duty := codes.parse_duty(code):
        return Times(length=duty.length, start=midnight + duty.start, end=midnight + duty.end)
    if code == codes.TRAINING:
        return Times(length=0, start=midnight + training_start, end=midnight + training_start + training)
    if codes.is_known(code):
        return NOT_AT_WORK
    start = codes.TIMES.get(codes.tidy(code).partition("+")[0].partition("-")[0])
    return Times(length=-1, start=NEVER if start is None else midnight + start, end=-NEVER)


def _spellings(spellings: Sequence[Sequence[str]], prefix: str, width: int, filler: str) -> str:
    """Entries of one width, so that the place where FIND meets a spelling tells its quarter hour."""
    entries = []
    for names in spellings:
        entry = "".join(f"x{prefix}{spelt}" for spelt in names)
        # Two spellings fill the width, and the next entry's x closes them.
        entries.append((f"{entry}x" if len(names) == 1 else entry).ljust(width, filler))
    return "".join(entries) + "x"


def tidied(source: str) -> str:
    """A formula for a day cell's text as `codes.tidy` leaves it, behind an x."""
    for character in codes.IGNORED_CHARACTERS:
        source = f'SUBSTITUTE({source},"{character}","")'
    for character in DASHES:
        source = f'SUBSTITUTE({source},"{character}","-")'
    return f'"x"&IFERROR(UPPER({source}),"?")'


class CodeFormulas:
    """Each part of a code is looked up with FIND, which has no wildcards, in a string of all its spellings.

    Codes are upper-cased first, so none can hold the lower-case x that parts the spellings.
    """

    def __init__(self, calc: Calc, training_start: int, own: ShiftCodes) -> None:
        self.training_start = training_start
        if own.on_the_tabs:
            self._name_width = max(map(len, own.on_the_tabs)) + len("xxy")
            self._names = calc.constant("".join(f"x{name}x".ljust(self._name_width, "y") for name in own.on_the_tabs))
            self._meanings = calc.constants([f"x{meaning}" for meaning in own.on_the_tabs.values()])
        self._times = calc.constant(_spellings(codes.TIME_SPELLINGS, "", _TIME_WIDTH, "y"))
        # Filled with x, so that no hold-over at all is found in the first entry.
        self._holds = calc.constant(_spellings(codes.HOLD_SPELLINGS, "+", _HOLD_WIDTH, "x"))
        self._words = calc.constant("".join(f"x{word}" for word in codes.WORDS) + "x")
        self._lengths = calc.constants([m if 0 < m <= codes.LONGEST_SHIFT else -1 for m in range(0, DAY, QUARTER)])

    def _time(self, token: str) -> str:
        return f'INT((FIND({token}&"x",{self._times})-1)/{_TIME_WIDTH})*{QUARTER}'

    def in_times(self, code: str) -> str:
        """A tidied code, with the site's own name for a shift or a word replaced by ours."""
        plus = f'FIND("+",{code}&"+")'
        number = f'(FIND(LEFT({code},{plus}-1)&"x",{self._names})-1)/{self._name_width}+1'
        return f"IFERROR(INDEX({self._meanings},{number})&MID({code},{plus},99),{code})"

    def for_day(self, day: int, *, code: str, length: str, start: str, active: str, training: str) -> tuple[str, ...]:
        """The formulas for the fields of `Times`, given the helper cells of a row."""
        midnight = day * DAY
        plus, dash, trains = f'FIND("+",{code}&"+")', f'FIND("-",{code}&"-")', f'{code}="x{codes.TRAINING}"'
        first = self._time(f"LEFT({code},MIN({dash},{plus})-1)")
        until = self._time(f'"x"&MID({code},{dash}+1,{plus}-{dash}-1)')
        hold = f'FIND("x"&MID({code},{plus},9)&"x",{self._holds})'
        ranged = f"INDEX({self._lengths},MOD({until}-{start},{DAY})/{QUARTER}+1)"
        # 0*hold makes an unknown hold-over spoil the whole code.
        shift = f"IF({start}<{midnight + DAY},IFERROR(IF({dash}<{plus},{ranged},{STANDARD_LENGTH})+0*{hold},-1),-1)"
        held = f"INT(({hold}-1)/{_HOLD_WIDTH})*{QUARTER}"
        return (
            f'IF({active}=0,0,IF(ISNUMBER(FIND({code}&"x",{self._words})),0,{shift}))',
            f"IF({active}=0,{NEVER},IF({trains},{midnight + self.training_start},IFERROR({midnight}+{first},{NEVER})))",
            f"IF({length}>0,{start}+{length}+{held},IF(AND({active}=1,{trains}),{start}+{training},-{NEVER}))",
        )
