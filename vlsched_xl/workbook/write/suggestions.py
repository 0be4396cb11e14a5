"""The site's own names, skills and codes, as lists for drop-downs.

A list on another sheet is reached through a defined name. Every program keeps such a drop-down in the plain form, and
the name tells it from one of the user's.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

from ...model import codes
from ...model.errors import Unreadable
from ...model.shifts import DAYS, EVENINGS, NIGHTS
from ...model.spelling.skills import licences, skills_asked
from ...model.spelling.values import Value, name_key, text
from ..layout import MEANS, OWN_PREFIX, POSTS, ROSTER, SHIFTS, SKILL, SKILLS, STAFF, Kept
from ..references import sheet_reference
from ..sheet import LAST_ROW
from .calc import Calc
from .page import BLANK, area

_LONGEST_LIST = 255
# Below the last row of a sheet, for what is added before the next build.
_MORE_NAMES, _MORE_ROWS = 200, 20
PARTS_OF_THE_DAY = (DAYS, EVENINGS, NIGHTS)


def listing(choices: Iterable[str]) -> str:
    """A drop-down's formula for as many of these as it can hold."""
    # It cannot hold commas or quotes, and a choice that looks like a formula would be entered as one.
    plain = [choice for choice in choices if not set(choice) & set(',"') and not choice.startswith(tuple("=+-@"))]
    while len(",".join(plain)) > _LONGEST_LIST:
        plain.pop()
    return f'"{",".join(plain)}"'


class Suggestions:
    """Each is a drop-down's formula, or empty where there is nothing to list. A template has no `calc`."""

    def __init__(self, workbook: Any, kept: Kept, calc: Calc | None = None, shifts: Sequence[str] = ()) -> None:
        self._workbook = workbook
        self._kept = kept
        self._calc = calc
        self._own_codes = self._codes_of_shifts()
        self._shifts = [shift for shift in shifts if shift not in self._own_codes]

        names_are_on = ROSTER if ROSTER in kept.inputs and not self._typed(STAFF, "Name") else STAFF
        self.names = self._column("names", names_are_on, "Name", _MORE_NAMES)
        self.names_for_the_roster = self.names if names_are_on == STAFF else ""
        self.skills_for_staff = self._column("skills_of_posts", POSTS, SKILL, _MORE_ROWS)
        self.skills_for_posts = self._skills()
        self.wishes = self._wishes()
        self.duties = self._duties() if ROSTER in kept.inputs else ""

    def _typed(self, kind: str, column: str) -> dict[int, Value]:
        """What stands in a column, by row."""
        sheet, place = self._kept.inputs[kind], self._kept.places[kind]
        if column not in place.columns:
            return {}
        rows = sorted(row for row, at in sheet.cells if at == place.columns[column] and row > place.header)
        return {row: value for row in rows if text(value := sheet[row, place.columns[column]].value)}

    def _codes_of_shifts(self) -> list[str]:
        words = self._typed(SHIFTS, MEANS)
        return _each_once(text(code) for row, code in self._typed(SHIFTS, "Code").items() if row not in words)

    def _column(self, name: str, kind: str, column: str, more_rows: int) -> str:
        """A column of an input sheet, as it stands at any time."""
        sheet, place = self._kept.inputs[kind], self._kept.places[kind]
        if column not in place.columns:
            return ""
        last = place.last_row(sheet) + 1 + more_rows
        cells = area(place.header + 1, place.columns[column], last, place.columns[column])
        self._workbook.define_name(f"{OWN_PREFIX}list_of_{name}", f"={sheet_reference(kind)}{cells}")
        return f"{OWN_PREFIX}list_of_{name}"

    def _skills(self) -> str:
        """A cell of Staff may hold several, with dates, so that column is offered only until some are known."""
        known = [*self._skills_in(POSTS, SKILL, skills_asked), *self._skills_in(STAFF, SKILLS, _skills_held)]
        return listing(_each_once(known)) if known else self._column("skills_of_staff", STAFF, SKILLS, _MORE_NAMES)

    def _skills_in(self, kind: str, column: str, parse: Callable[[Value], list[str]]) -> list[str]:
        found = []
        for value in self._typed(kind, column).values():
            with suppress(Unreadable):
                found += parse(value)
        return found

    def _wishes(self) -> str:
        shifts = [*self._own_codes, *self._shifts, *PARTS_OF_THE_DAY]
        choices = [codes.OFF, *shifts, *(f"not {shift}" for shift in shifts)]
        return self._with_new_codes("wishes", choices, self._calc) if self._calc else listing(choices)

    def _duties(self) -> str:
        own = [text(code) for code in self._typed(SHIFTS, "Code").values()]
        choices = _each_once([*own, *self._shifts, codes.OFF, codes.LEAVE, codes.SICK, codes.TRAINING])
        if self._calc:
            return self._with_new_codes("duties", choices, self._calc)
        return self._column("codes", SHIFTS, "Code", _MORE_ROWS) if own else listing(choices)

    def _with_new_codes(self, name: str, choices: Sequence[str], calc: Calc) -> str:
        """These choices, and then whatever is typed on Shifts where it now has no Code."""
        column = calc.region(1)
        for row, choice in enumerate(choices, 1):
            calc.page.put(row, column, choice, None)
        cells = self._cells_for_new_codes()
        for row, cell in enumerate(cells, len(choices) + 1):
            calc.formula(row, column, f'IFERROR(IF({cell}=0,"{BLANK}",TRIM({cell})),"{BLANK}")', BLANK)
        return calc.define(f"list_of_{name}", area(1, column, len(choices) + len(cells), column))

    def _cells_for_new_codes(self) -> list[str]:
        sheet, place = self._kept.inputs[SHIFTS], self._kept.places[SHIFTS]
        if "Code" not in place.columns:
            return []
        column, last = place.columns["Code"], min(place.last_row(sheet) + 1 + _MORE_ROWS, LAST_ROW)
        with_heading = sheet_reference(SHIFTS) + area(place.header, column, last, column)
        free = [row for row in range(place.header + 1, last) if sheet[row, column].value is None]
        return [f"INDEX({with_heading},{row - place.header + 1})" for row in free[-2 * _MORE_ROWS :]]


def _skills_held(value: Value) -> list[str]:
    return [licence.skill for licence in licences(value, day=lambda _: date.max)]


def _each_once(words: Iterable[str]) -> list[str]:
    """In its first spelling."""
    found: dict[str, str] = {}
    for word in words:
        found.setdefault(name_key(word), word)
    return list(found.values())
