"""The site's own names for its shifts, such as N. Cells show them; everything else works with the times."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .codes import WORDS, Duty, canonical, parse_duty, tidy
from .errors import Unreadable
from .spelling import Value, quoted, text

LONGEST_CODE = 8


class NamedShift(NamedTuple):
    code: str
    duty: Duty


def parse_code(value: Value) -> str:
    """A word that no cell could mean otherwise."""
    typed = text(value)
    # Spreadsheets and Python disagree on the capital of a letter such as ß.
    is_a_word = re.fullmatch(r"[^\W\d_][^\W_]*", typed) and len(typed.upper()) == len(typed)
    if not is_a_word or len(typed) > LONGEST_CODE:
        remedy = f"Use a letter and then up to {LONGEST_CODE - 1} letters or digits, such as N or LD."
        raise Unreadable(f"{quoted(value)} cannot be a shift's code", remedy)
    if tidy(typed) in WORDS:
        raise Unreadable(f"{quoted(value)} already has a meaning in the cells", "Give the shift another code.")
    return typed


@dataclass(frozen=True)
class ShiftCodes:
    named: Sequence[NamedShift] = ()

    @cached_property
    def _duties(self) -> dict[str, Duty]:
        return {tidy(code): duty for code, duty in self.named}

    @cached_property
    def _codes(self) -> dict[Duty, str]:
        return {duty: code for code, duty in reversed(self.named)}

    def code_of(self, duty: Duty) -> str:
        """The shift's own name, if it has one."""
        return self._codes.get(duty.held(0), "")

    def shown(self, code: str) -> str:
        """A cell as the site writes it: `N+1` for `2200+1`."""
        duty = parse_duty(code) if self.named else None
        if not duty or not self.code_of(duty):
            return code
        return self.code_of(duty) + duty.code.removeprefix(duty.held(0).code)

    def read(self, typed: str) -> str:
        """The standard spelling of a cell that is typed in either form; anything unknown as it was typed."""
        name, plus, hold = tidy(typed).partition("+")
        if name in self._duties and (duty := parse_duty(self._duties[name].code + plus + hold)):
            return duty.code
        return canonical(typed)


NO_CODES = ShiftCodes()
