"""What a worksheet holds beside its cells: links, drop-downs, filters and tables. Rows and columns count from 0."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

Position = tuple[int, int]
Area = tuple[int, int, int, int]  # first row and column, last row and column


def overlap(one: Area, other: Area) -> bool:
    """Whether two areas share a cell."""
    top, left, bottom, right = one
    other_top, other_left, other_bottom, other_right = other
    return top <= other_bottom and other_top <= bottom and left <= other_right and other_left <= right


@dataclass(frozen=True)
class Link:
    """`target` is empty for a place in the same workbook."""

    target: str = ""
    place: str = ""
    tip: str = ""


@dataclass(frozen=True)
class Validation:
    """A drop-down, or another rule for what may be typed. Its attributes are as the file format has them."""

    areas: tuple[Area, ...]
    attributes: Mapping[str, str]
    formulas: tuple[str, ...]

    def covers_any_of(self, area: Area) -> bool:
        """Whether it applies to a cell in this area."""
        return any(overlap(own, area) for own in self.areas)


@dataclass(frozen=True)
class Filter:
    area: Area
    # What is filtered for, as XML.
    criteria: str = ""


@dataclass(frozen=True)
class TableColumn:
    name: str
    # What Excel fills in on a new row.
    formula: str = ""
    is_array: bool = False


@dataclass(frozen=True)
class ExcelTable:
    """A range that was formatted as a table. What its total row holds is told by the cells there."""

    name: str
    area: Area
    columns: tuple[TableColumn, ...]
    has_headings: bool = True
    has_totals: bool = False
    # None for a table with no filter buttons.
    criteria: str | None = None
    style: Mapping[str, str] | None = None

    def has_heading_at(self, position: Position) -> bool:
        """Whether this cell names one of its columns."""
        top, left, _, right = self.area
        row, column = position
        return self.has_headings and row == top and left <= column <= right

    def holds(self, position: Position) -> bool:
        """Whether this cell lies in it."""
        return overlap(self.area, (*position, *position))

    def down_to(self, row: int) -> "ExcelTable":
        """The same table with this as its last row."""
        top, left, _, right = self.area
        return replace(self, area=(top, left, row, right))
