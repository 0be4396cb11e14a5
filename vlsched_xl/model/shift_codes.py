"""The site's own codes, such as N or AL. Cells show them; everything else works with the times and with our words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .clock import hhmm
from .codes import WORDS, Duty, canonical, parse_duty, tidy
from .errors import Unreadable
from .spelling.values import Value, text
from .spelling.wording import quoted

_LONGEST_CODE, _LONGEST_ON_A_TAB = 8, 16


class NamedShift(NamedTuple):
    code: str
    duty: Duty


class NamedWord(NamedTuple):
    """A code for one of our words, such as AL for LEAVE."""

    code: str
    word: str


def fits_a_tab(code: str) -> bool:
    """Whether the live formulas can read it. Spreadsheets and Python disagree on the capital of a letter such as ß."""
    return 0 < len(tidy(code)) <= _LONGEST_ON_A_TAB and "+" not in code and len(code.upper()) == len(code)


def any_code(value: Value) -> str:
    """Whatever a brought roster has in its cells, but for our own words."""
    if tidy(text(value)) in WORDS:
        raise Unreadable(f"{quoted(value)} already has a meaning in the cells", "Give the shift another code.")
    return text(value)


def parse_code(value: Value) -> str:
    """A word that no cell could mean otherwise."""
    typed = text(value)
    if not re.fullmatch(r"[^\W\d_][^\W_]*", typed) or not fits_a_tab(typed) or len(typed) > _LONGEST_CODE:
        remedy = f"Use a letter and then up to {_LONGEST_CODE - 1} letters or digits, such as N or LD."
        raise Unreadable(f"{quoted(value)} cannot be a shift's code", remedy)
    return any_code(value)


@dataclass(frozen=True)
class ShiftCodes:
    named: Sequence[NamedShift] = ()
    words: Sequence[NamedWord] = ()

    @cached_property
    def meanings(self) -> dict[str, str]:
        """The standard spelling for each code, tidied."""
        shifts = {tidy(code): duty.code for code, duty in self.named}
        return shifts | {tidy(code): word for code, word in self.words}

    @cached_property
    def on_the_tabs(self) -> dict[str, str]:
        """Those of the meanings that count there."""
        return {code: self.meanings[code] for code in self._listed}

    @cached_property
    def _codes(self) -> dict[Duty, str]:
        return {duty: code for code, duty in reversed(self.named) if fits_a_tab(code)}

    @cached_property
    def _listed(self) -> dict[str, str]:
        owns: list[NamedShift | NamedWord] = [*self.named, *self.words]
        return {tidy(own.code): own.code for own in owns if fits_a_tab(own.code)}

    def as_listed(self, code: str) -> str:
        """One of those on the tabs, with the capitals and spaces that it has on Shifts."""
        return self._listed[tidy(code)]

    def code_of(self, duty: Duty) -> str:
        """The shift's own name, if it has one."""
        return self._codes.get(duty) or self._codes.get(duty.held(0), "")

    def shown(self, code: str) -> str:
        """A cell as the site writes it: `N+1` for `2200+1`."""
        duty = parse_duty(code) if self.meanings else None
        if not duty:
            return code
        if duty in self._codes:
            return self._codes[duty]
        shift = duty.held(0)
        hold = duty.code.removeprefix(shift.code)
        if shift in self._codes:
            return self._codes[shift] + hold
        if shift.code in self.on_the_tabs:
            # The site means other hours by this spelling.
            return f"{hhmm(shift.start)}-{hhmm(shift.end)}{hold}"
        return code

    def read(self, typed: str) -> str:
        """The standard spelling of a cell that is typed in either form; anything unknown as it was typed."""
        name, plus, hold = tidy(typed).partition("+")
        if name not in self.on_the_tabs:
            return canonical(typed)
        if not plus:
            return self.on_the_tabs[name]
        duty = parse_duty(self.on_the_tabs[name] + plus + hold)
        return duty.code if duty else typed


NO_CODES = ShiftCodes()
