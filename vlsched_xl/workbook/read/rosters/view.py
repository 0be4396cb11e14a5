"""A sheet as it is, or turned on its side, so that one reader serves dates across and dates down."""

from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import count, takewhile

from ....model.spelling.values import Value, name_key, text
from ...parts import Position
from ...sheet import EMPTY, Cell, Sheet, by_row
from ..log import Log
from .words import heads_names


class View:
    def __init__(self, sheet: Sheet, is_turned: bool = False) -> None:
        self.sheet = sheet
        self.is_turned = is_turned
        self.rows = by_row({self.position(*at): cell for at, cell in sheet.filled().items()})

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold anything."""
        return sorted({column for cells in self.rows.values() for column in cells})

    @cached_property
    def name_lists(self) -> dict[Position, list[str]]:
        """The keys under each heading such as Employees, by the first cell. They run down the sheet, turned or not."""
        found = {}
        for (row, column), cell in self.sheet.filled().items():
            if heads_names(cell.value):
                below = (self.text(*self.position(number, column)) for number in count(row + 1))
                found[row + 1, column] = list(map(name_key, takewhile(bool, below)))
        return found

    def position(self, row: int, column: int) -> Position:
        """On the sheet."""
        return (column, row) if self.is_turned else (row, column)

    def where(self, row: int, column: int) -> str:
        return self.sheet.where(self.position(row, column))

    def cell(self, row: int, column: int) -> Cell:
        return self.rows.get(row, {}).get(column, EMPTY)

    def text(self, row: int, column: int) -> str:
        return text(self.cell(row, column).value)

    def values(self, row: int) -> dict[int, Value]:
        """By column."""
        return {column: cell.value for column, cell in self.rows.get(row, {}).items()}

    def along(self, row: int, columns: Iterable[int]) -> list[Value]:
        """What a row holds in these columns, without the blanks."""
        cells = self.rows.get(row, {})
        return [cells[column].value for column in columns if column in cells]

    def down(self, column: int, rows: Iterable[int]) -> list[Value]:
        """What a column holds in these rows, without the blanks."""
        return [self.rows[row][column].value for row in rows if column in self.rows.get(row, {})]


def refuse_unstored(view: View, rows: Iterable[int], columns: Collection[int], log: Log) -> None:
    """A fault for the first formula there that has no value."""
    for row in rows:
        for column, cell in view.rows.get(row, {}).items():
            if cell.unstored and column in columns:
                log.read(cell, view.where(row, column), text)
                return
