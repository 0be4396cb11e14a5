"""Write back what the user made: whole sheets, and additions to generated ones."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date, time, timedelta

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils import range_boundaries

from ...model.row import Row
from ...model.spelling import text
from ..layout import CALC, HEADER_ROW, SPARE_ROWS, GuardExtras, SheetExtras, TabColumns
from ..sheet import Band, Cell, Position, Sheet, Style, address
from . import theme
from .page import Page, serial
from .tables import table_xml

_PADDING = 5 / 7


class _EmptyText(str):
    """XlsxWriter leaves a formula's result out when it equals "". This one is stored."""

    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return False


def _stored(cell: Cell) -> str | float:
    value = cell.value
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    elif isinstance(value, date):
        return serial(value)
    if isinstance(value, timedelta):
        return value / timedelta(1)
    return "" if value is None else _EmptyText() if value == "" else value


def put_cell(page: Page, position: Position, cell: Cell, style: Style | None = None) -> None:
    style = {**(style or {}), **(cell.style or {})}
    if isinstance(cell.value, date | time | timedelta) and style.get("num_format", "@") == "@":
        style["num_format"] = theme.DATE if isinstance(cell.value, date) else "[hh]:mm"
    if f"{CALC}!" in cell.formula:
        cell = Cell(style=cell.style, note=cell.note)  # its helper cell will hold something else now
    if cell.link:
        page.sheet.keep_link(position, cell.link, text(cell.value))
    if cell.array:
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(cell.array))
        page.sheet.write_array_formula(
            *position,
            position[0] + bottom - top,
            position[1] + right - left,
            cell.formula,
            page.formats(style),
            _stored(cell),
        )
    elif cell.formula:
        page.sheet.write_formula(*position, cell.formula, page.formats(style), _stored(cell))
    elif cell.value is not None or style:
        page.put(*position, cell.value, style)
    put_note(page, position, cell.note)


def put_note(page: Page, position: Position, note: str) -> None:
    if note:
        page.sheet.write_comment(*position, note, {"x_scale": 1.5, "y_scale": 1.5})


def write_copy(page: Page, sheet: Sheet, house_style: Callable[[Position], Style | None] = lambda _: None) -> None:
    """`house_style` is for the cells that the user has not formatted."""
    for column, band in sheet.columns.items():
        # openpyxl's widths include the cell's padding, which XlsxWriter adds again.
        width = band.size and max(band.size - _PADDING, 0.1)
        page.sheet.set_column(column, column, width, page.formats(band.style), _folding(band))
    for row, band in sheet.rows.items():
        page.sheet.set_row(row, band.size, page.formats(band.style), _folding(band))
    for merged in (merged for merged in sheet.merges if merged[:2] != merged[2:]):
        page.sheet.merge_range(*merged, "")
    for position, cell in sorted(sheet.cells.items(), key=lambda item: item[0]):
        plain = not cell.style or not {"pattern", "bold", "bottom"} & set(cell.style)
        put_cell(page, position, cell, house_style(position) if plain else None)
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
    taken, beyond = set(page.used), page.footprint().columns + 1
    for column, width in extras.widths.items():
        if column >= beyond - 1 or not any(used[1] == column and used[0] >= HEADER_ROW for used in taken):
            page.sheet.set_column(column, column, max(width - _PADDING, 0.1))
    for top, left, bottom, right in extras.merges:
        if not any((row, column) in taken for row in range(top, bottom + 1) for column in range(left, right + 1)):
            page.sheet.merge_range(top, left, bottom, right, "")
    for (row, column), cell in sorted(extras.cells.items(), key=lambda item: item[0]):
        if not cell.blank and (row, column) in taken:
            column = next(
                free
                for free in range(beyond, beyond + 1000)
                if (row, free) not in taken and (row, free) not in extras.cells
            )
        taken.add((row, column))
        put_cell(page, (row, column), cell)


def _with_days(tab: SheetExtras, old: TabColumns, days: int) -> SheetExtras:
    """The user's columns to the right of the days stay there when the period changes its length."""
    cells = dict(tab.cells)
    headings = {
        column: cells.pop((row, column)) for row, column in tab.cells if row == HEADER_ROW and column > max(old.days)
    }
    for column, cell in headings.items():
        position = HEADER_ROW, old.moved(column, days)
        cells[position] = replace(cell, note=cell.note or cells.get(position, cell).note)
    widths = {old.moved(column, days): width for column, width in tab.widths.items()}
    return replace(tab, cells=cells, widths=widths)


def with_guards(
    tab: SheetExtras, rows: list[Row], guards: Mapping[str, GuardExtras], days: int, *, contracts: bool
) -> SheetExtras:
    """A tab's additions, with each guard's cells and notes in that guard's present row."""
    old = tab.columns or TabColumns.usual(days)
    tab, columns = _with_days(tab, old, days), replace(old.with_days(days), contract=None)
    if contracts:
        theirs = {column for row, column in tab.cells if row == HEADER_ROW}
        theirs |= {old.moved(column, days) for row in rows for _, column in guards.get(row.id, GuardExtras()).cells}
        columns = old.with_days(days).with_contract(theirs)
    clear = HEADER_ROW + len(rows) + SPARE_ROWS + 1
    # Whatever stands below the guards in our columns must stay clear of the rows that the formulas count.
    below = [
        row
        for (row, column), cell in tab.cells.items()
        if row > HEADER_ROW and not cell.blank and (column in columns.all or row <= HEADER_ROW + len(rows))
    ]
    down = max(0, clear - min(below, default=clear))

    def lowered(row: int) -> int:
        return row + down if row > HEADER_ROW else row

    cells = {(lowered(row), column): cell for (row, column), cell in tab.cells.items()}
    merges = [(lowered(top), left, bottom + lowered(top) - top, right) for top, left, bottom, right in tab.merges]
    for at, row in enumerate(rows, HEADER_ROW + 1):
        own = guards.get(row.id, GuardExtras())
        notes = {columns.places.get(place, columns.hours): note for place, note in own.notes.items()}
        notes |= {column: entry.note for column, entry in zip(columns.days, row.entries, strict=True) if entry.note}
        cells |= {(at, column): Cell(note=note) for column, note in notes.items()}
        for (heading, old_column), cell in own.cells.items():
            was = old.moved(old_column, days)
            column = _column_for(heading, was, cells, columns.all)
            cells[at, column] = _moved(cell, (own.row, was), (at, column))
    return replace(tab, cells=cells, merges=merges, columns=columns)


def _column_for(heading: str, was: int, cells: dict[Position, Cell], ours: tuple[int, ...]) -> int:
    """The column with this heading, added if the guard has come from a tab with other columns."""
    headings = {
        column: str(cell.value) for (row, column), cell in cells.items() if row == HEADER_ROW and not cell.blank
    }
    if was not in ours and headings.get(was, "") == heading:
        return was
    if (column := next((c for c, name in headings.items() if name == heading), None)) is None:
        column = was if was not in (*ours, *headings) else max(*ours, *headings) + 1
        cells[HEADER_ROW, column] = Cell(heading or None, style=theme.HEAD if heading else None)
    return column


def _moved(cell: Cell, source: Position, target: Position) -> Cell:
    if not cell.formula or source == target:
        return cell
    try:
        return replace(cell, formula=Translator(cell.formula, address(source)).translate_formula(address(target)))
    except (TokenizerError, TranslatorError):
        return cell
