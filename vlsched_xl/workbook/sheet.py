"""A worksheet in memory, whatever file it came from. Rows and columns count from 0."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

from ..model.spelling.values import Value, name_key, text
from .parts import Area, ExcelTable, Filter, Link, Position, Validation

Style = Mapping[str, Any]  # XlsxWriter's format properties
LAST_ROW, LAST_COLUMN = 1_048_575, 16_383


@dataclass(frozen=True, slots=True)
class Cell:
    value: Value = None
    formula: str = ""
    style: Style | None = None
    note: str = ""
    link: Link | None = None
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

    @property
    def is_struck_through(self) -> bool:
        return bool(self.style and self.style.get("font_strikeout"))


EMPTY = Cell()


@dataclass(frozen=True)
class Band:
    """A whole row or column."""

    size: float | None = None
    style: Style | None = None
    hidden: bool = False
    # How deep it lies in groups that fold away.
    level: int = 0
    collapsed: bool = False


class Size(NamedTuple):
    rows: int
    columns: int


@dataclass(eq=False)
class Sheet:
    name: str
    cells: dict[Position, Cell] = field(default_factory=dict)
    merges: list[Area] = field(default_factory=list)
    columns: dict[int, Band] = field(default_factory=dict)
    rows: dict[int, Band] = field(default_factory=dict)
    validations: list[Validation] = field(default_factory=list)
    tables: list[ExcelTable] = field(default_factory=list)
    filter: Filter | None = None
    # The attributes of its protection, as the file format has them; none if it is not protected.
    protection: Mapping[str, str] = field(default_factory=dict)
    frozen: Position = (0, 0)
    hidden: bool = False
    very_hidden: bool = False
    landscape: bool = False
    gridlines: bool = True
    zoom: int = 100
    tab_colour: str | None = None
    # What the sheet holds that a `Sheet` cannot, by kind: "chart", "picture" and so on.
    features: dict[str, int] = field(default_factory=dict)
    # The file, where messages must tell it from another.
    origin: str = ""
    # How many of our live formulas a generated sheet has. They are not among its cells.
    live_cells: int = 0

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
    def size(self) -> Size:
        """Up to the last content."""
        used = [position for position, cell in self.cells.items() if not cell.blank]
        rows = max((row + 1 for row, _ in used), default=0)
        columns = max((column + 1 for _, column in used), default=0)
        return Size(rows, columns)

    def total_rows(self) -> set[int]:
        """Those of its tables."""
        areas = [table.area for table in self.tables if table.has_totals]
        return {bottom for _, _, bottom, _ in areas}

    def put(self, position: Position, value: Value) -> None:
        """Replace a cell's content and look. It keeps its note and its link, and stays unlocked."""
        old = self[position]
        unlocked = {"locked": False} if old.style and "locked" in old.style else None
        self.cells[position] = Cell(value, style=unlocked, note=old.note, link=old.link)

    def make_row(self, after: int, header: int) -> int:
        """A free row at the end of the list under `header`. A table or a filter there grows to take it in."""
        if self.filter:
            top, left, bottom, right = self.filter.area
            if top == header:
                self.filter = replace(self.filter, area=(top, left, max(bottom, after + 1), right))
        for place, table in enumerate(self.tables):
            top, left, bottom, right = table.area
            if top != header or bottom != after:
                continue
            self.tables[place] = table.down_to(bottom + 1)
            if table.has_totals:
                for column in range(left, right + 1):
                    self.cells[bottom + 1, column] = self.cells.pop((bottom, column), EMPTY)
                return bottom
        return after + 1

    def copy(self, name: str | None = None) -> "Sheet":
        """One that can be changed without changing this."""
        return replace(self, name=name or self.name, cells=dict(self.cells), tables=list(self.tables))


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
    # The defined names that a build wrote, with what they refer to now.
    our_names: dict[str, str] = field(default_factory=dict)
    is_calculated_by_hand: bool = False
    # Of a schedule: what each sheet that it was built with is called now, by our name for it.
    held: Mapping[str, str] = field(default_factory=dict)
    # And the names of those that were the user's own at that build.
    own_sheets: tuple[str, ...] = ()

    def sheet(self, name: str) -> Sheet | None:
        """A schedule's own sheet is found by our name for it, whatever it is called now."""
        return self.called(self.held.get(name, name))

    @property
    def held_as(self) -> dict[str, str]:
        """`held` the other way round: our name for each sheet, by what it is called now."""
        return {now: name for name, now in self.held.items()}

    def called(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if name_key(sheet.name) == name_key(name)), None)


def sheet_of(name: str, rows: list[list[Value]]) -> Sheet:
    sheet = Sheet(name)
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if value not in ("", None):
                sheet.cells[row, column] = Cell(value)
    return sheet


def by_row(cells: Mapping[Position, Cell]) -> dict[int, dict[int, Cell]]:
    """In the order of rows and columns."""
    rows: dict[int, dict[int, Cell]] = defaultdict(dict)
    for row, column in sorted(cells):
        rows[row][column] = cells[row, column]
    return dict(rows)


@cache
def column_letters(column: int) -> str:
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def address(position: Position) -> str:
    row, column = position
    return f"{column_letters(column)}{row + 1}"


def on_the_sheet(row: int, column: int) -> Position:
    """A range that leaves room for what may be added must not reach past the edge, or no program can read it."""
    return min(row, LAST_ROW), min(column, LAST_COLUMN)


def area_address(area: Area) -> str:
    """`B2:C5`, or `B2` for one cell. It ends at the sheet's edge."""
    first, last = address(on_the_sheet(*area[:2])), address(on_the_sheet(*area[2:]))
    return first if first == last else f"{first}:{last}"
