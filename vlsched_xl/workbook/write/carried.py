"""Write back what the user made: whole sheets, and additions to generated ones."""

from collections.abc import Callable
from datetime import date, time, timedelta
from itertools import count, product

from openpyxl.utils import range_boundaries

from ...model.spelling.values import text
from ..layout import CALC, HEADER_ROW, SheetExtras
from ..sheet import Band, Cell, Position, Sheet, Style
from . import theme
from .page import Page, serial
from .tables import table_xml

# openpyxl's widths include the cell's padding, which XlsxWriter adds again.
_PADDING = 5 / 7


class _EmptyText(str):
    """XlsxWriter leaves a formula's result out when it equals "". This one is stored."""

    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return False


def _unpadded(width: float) -> float:
    return max(width - _PADDING, 0.1)


def _stored(cell: Cell) -> str | float:
    """A formula's result."""
    value = cell.value
    if isinstance(value, date):
        return serial(value)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return value / timedelta(1)
    if value == "":
        return _EmptyText()
    return "" if value is None else value


def _style_of(cell: Cell, house_style: Style | None) -> Style:
    style = {**(house_style or {}), **(cell.style or {})}
    if isinstance(cell.value, date | time | timedelta) and style.get("num_format", "@") == "@":
        style["num_format"] = theme.DATE if isinstance(cell.value, date) else "[hh]:mm"
    return style


def _put_cell(page: Page, position: Position, cell: Cell, house_style: Style | None = None) -> None:
    style = _style_of(cell, house_style)
    if f"{CALC}!" in cell.formula:
        cell = Cell(style=cell.style, note=cell.note)  # its helper cell will hold something else now
    if cell.link:
        page.sheet.keep_link(position, cell.link, text(cell.value))
    if cell.array:
        corner = _last_of_an_array(position, cell.array)
        page.sheet.write_array_formula(*position, *corner, cell.formula, page.formats(style), _stored(cell))
    elif cell.formula:
        page.sheet.write_formula(*position, cell.formula, page.formats(style), _stored(cell))
    elif cell.value is not None or style:
        page.put(*position, cell.value, style)
    if cell.note:
        page.sheet.write_comment(*position, cell.note, {"x_scale": 1.5, "y_scale": 1.5})


def _last_of_an_array(first: Position, cells: str) -> Position:
    """It keeps the size of `cells`, wherever it has been moved."""
    row, column = first
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(cells))
    return row + bottom - top, column + right - left


def write_copy(page: Page, sheet: Sheet, house_style: Callable[[Position], Style | None] = lambda _: None) -> None:
    """`house_style` is for the cells that the user has not formatted."""
    for column, band in sheet.columns.items():
        width = _unpadded(band.size) if band.size else None
        page.sheet.set_column(column, column, width, page.formats(band.style), _folding(band))
    for row, band in sheet.rows.items():
        page.sheet.set_row(row, band.size, page.formats(band.style), _folding(band))
    for top, left, bottom, right in sheet.merges:
        if (top, left) != (bottom, right):
            page.sheet.merge_range(top, left, bottom, right, "")
    for position in sorted(sheet.cells):
        cell = sheet[position]
        is_formatted = bool({"pattern", "bold", "bottom"} & set(cell.style or ()))
        _put_cell(page, position, cell, None if is_formatted else house_style(position))
    _write_parts(page, sheet)
    _write_view(page, sheet)


def _folding(band: Band) -> dict[str, int]:
    return {"hidden": band.hidden, "level": band.level, "collapsed": band.collapsed}


def _write_parts(page: Page, sheet: Sheet) -> None:
    for table in sheet.tables:
        page.sheet.keep_table(table.name, table_xml(table, sheet))
    for rule in sheet.validations:
        page.sheet.keep_validation(rule)
    if sheet.filter:
        page.sheet.keep_filter(sheet.filter)
    page.sheet.keep_protection(sheet.protection)


def _write_view(page: Page, sheet: Sheet) -> None:
    if sheet.frozen != (0, 0):
        page.sheet.freeze_panes(*sheet.frozen)
    if sheet.landscape:
        page.sheet.set_landscape()
    if not sheet.gridlines:
        page.sheet.hide_gridlines(2)
    if sheet.tab_colour:
        page.sheet.set_tab_color(sheet.tab_colour)
    page.sheet.set_zoom(sheet.zoom)
    if sheet.very_hidden:
        page.sheet.very_hidden()
    elif sheet.hidden:
        page.sheet.hide()


def write_additions(page: Page, extras: SheetExtras) -> None:
    """Each cell goes where it was or, if we have written there, to the right of our part."""
    taken, our_width = set(page.used), page.footprint().columns
    in_our_table = {column for row, column in taken if row >= HEADER_ROW}
    for column, width in extras.widths.items():
        if column not in in_our_table:
            page.sheet.set_column(column, column, _unpadded(width))
    for top, left, bottom, right in extras.merges:
        if taken.isdisjoint(product(range(top, bottom + 1), range(left, right + 1))):
            page.sheet.merge_range(top, left, bottom, right, "")
    for position in sorted(extras.cells):
        cell = extras.cells[position]
        if not cell.blank and position in taken:
            row, _ = position
            beyond = ((row, column) for column in count(our_width + 1))
            position = next(free for free in beyond if free not in taken and free not in extras.cells)
        taken.add(position)
        _put_cell(page, position, cell)
