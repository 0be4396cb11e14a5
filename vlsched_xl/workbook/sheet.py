"""A worksheet in memory, whatever file it came from. Rows and columns count from 0."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from ..model.spelling import Value, name_key, text

Position = tuple[int, int]
Area = tuple[int, int, int, int]  # first row and column, last row and column
Style = Mapping[str, Any]  # XlsxWriter's format properties


@dataclass(frozen=True, slots=True)
class Cell:
    value: Value = None
    formula: str = ""
    style: Style | None = None
    note: str = ""
    link: str = ""
    array: str = ""  # the range of an array formula

    @property
    def unstored(self) -> bool:
        """A formula whose result the file does not hold."""
        return bool(self.formula) and self.value is None

    @property
    def blank(self) -> bool:
        if self.value is None:
            return not self.formula
        return isinstance(self.value, str) and not text(self.value)


EMPTY = Cell()


@dataclass(eq=False)
class Sheet:
    name: str
    cells: dict[Position, Cell] = field(default_factory=dict)
    merges: list[Area] = field(default_factory=list)
    # Sizes, hiding and formats of whole columns and rows, as XlsxWriter's set_column and set_row take them.
    columns: dict[int, tuple[float | None, Style | None, bool]] = field(default_factory=dict)
    rows: dict[int, tuple[float | None, bool]] = field(default_factory=dict)
    validations: list[tuple[str, dict[str, Any]]] = field(default_factory=list)
    tables: list[tuple[str, dict[str, Any]]] = field(default_factory=list)
    frozen: Position = (0, 0)
    hidden: bool = False
    landscape: bool = False
    # What the sheet holds that a `Sheet` cannot, by kind: "chart", "picture" and so on.
    features: dict[str, int] = field(default_factory=dict)
    # The file, where messages must tell it from another.
    origin: str = ""

    def __getitem__(self, position: Position) -> Cell:
        return self.cells.get(position, EMPTY)

    def where(self, position: Position) -> str:
        return f"{self.origin}{self.name}!{address(position)}"

    def filled(self) -> dict[Position, Cell]:
        """The cells with content, a merged cell standing in every place that it spans."""
        found = {position: cell for position, cell in self.cells.items() if not cell.blank}
        for top, left, bottom, right in self.merges:
            if (top, left) in found:
                spanned = ((row, column) for row in range(top, bottom + 1) for column in range(left, right + 1))
                found |= dict.fromkeys(spanned, found[top, left])
        return found

    @property
    def size(self) -> Position:
        """Rows and columns up to the last content."""
        used = [position for position, cell in self.cells.items() if not cell.blank]
        return max((row + 1 for row, _ in used), default=0), max((column + 1 for _, column in used), default=0)

    def put(self, position: Position, value: Value) -> None:
        """Replace a cell's content, and keep its note."""
        self.cells[position] = Cell(value, note=self[position].note)

    def copy(self, name: str | None = None) -> "Sheet":
        return replace(self, name=name or self.name, cells=dict(self.cells))


@dataclass
class Book:
    name: str
    sheets: list[Sheet]
    defined_names: dict[str, str] = field(default_factory=dict)
    # What the file holds outside its worksheets that a build cannot carry.
    features: list[str] = field(default_factory=list)
    is_text: bool = False
    notes: list[str] = field(default_factory=list)
    # The file itself, where it is an .xlsx package.
    data: bytes = b""

    def sheet(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if name_key(sheet.name) == name_key(name)), None)


def sheet_of(name: str, rows: list[list[Value]]) -> Sheet:
    cells = {
        (r, c): Cell(value) for r, row in enumerate(rows) for c, value in enumerate(row) if value not in ("", None)
    }
    return Sheet(name, cells)


@cache
def column_letters(column: int) -> str:
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def address(position: Position) -> str:
    return f"{column_letters(position[1])}{position[0] + 1}"
