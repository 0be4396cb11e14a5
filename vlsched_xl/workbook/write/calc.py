"""The hidden sheet of helper formulas, in side-by-side regions.

Formulas keep to functions that Excel 2016 and LibreOffice share, with no array entry. They read the
squad tabs by position, through ranges that begin at the heading row, so cut and paste, sorting and
inserted rows cannot pull a reference away. Whatever they cannot read counts as absent.
"""

from collections.abc import Sequence

from ...model.spelling.values import Value
from ..layout import CALC, CALC_TITLE, OWN_PREFIX
from .page import Live, Page, area, fixed

HERE = f"{CALC}!"
NEVER = 99_999


class Calc:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.page.sheet.hide()
        self.page.put(0, 0, CALC_TITLE)
        self._next_column = 2
        self._next_row = 1

    def region(self, width: int) -> int:
        """The first of `width` free columns."""
        first = self._next_column
        self._next_column += width + 1
        return first

    def formula(self, row: int, column: int, formula: str, value: str | float) -> None:
        """With the value that it gives now."""
        self.page.sheet.write_plain_formula(row, column, formula, None, value)

    def cell(self, formula: str, value: str | float) -> Live:
        """A helper cell of its own; returns a reference to it."""
        row = self._next_row
        self._next_row += 1
        self.formula(row, 0, formula, value)
        return Live(HERE + fixed(row, 0), value)

    def keep(self, live: Live) -> Live:
        """Like `cell`."""
        return self.cell(live.formula, live.value)

    def constants(self, values: Sequence[Value]) -> str:
        """A column of values; returns its range."""
        column = self.region(1)
        for row, value in enumerate(values, 1):
            self.page.put(row, column, value, None)
        return area(1, column, max(len(values), 1), column)

    def constant(self, value: Value) -> str:
        """Returns its cell."""
        return self.constants([value]).partition(":")[0]

    def define(self, name: str, cells: str) -> str:
        """Conditional formats and lists reach another sheet through a name."""
        self.page.formats.workbook.define_name(OWN_PREFIX + name, f"={HERE}{cells}")
        return OWN_PREFIX + name
