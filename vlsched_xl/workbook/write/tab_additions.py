"""Lay what the user added to a squad tab out again, for the days and the guards that it has now."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from ...model.row import Row
from ...model.schedule import Schedule
from ..layout import HEADER_ROW, SPARE_ROWS, Extras, GuardExtras, SheetExtras, TabColumns, tab_name
from ..sheet import Cell, Position, address
from . import theme


def additions_by_tab(schedule: Schedule, extras: Extras) -> dict[str, SheetExtras]:
    """Each guard's cells and notes are in that guard's present row."""
    return {
        tab_name(squad): _laid_out(extras.sheets.get(tab_name(squad), SheetExtras()), rows, extras.guards, schedule)
        for squad, rows in schedule.squads().items()
    }


def _laid_out(
    tab: SheetExtras, rows: Sequence[Row], guards: Mapping[str, GuardExtras], schedule: Schedule
) -> SheetExtras:
    days = schedule.period.days
    old = tab.columns or TabColumns.usual(days)
    tab = _with_days(tab, old, days)
    of_each_row = [guards.get(row.id, GuardExtras()) for row in rows]
    if schedule.has_own_days:
        theirs = {column for row, column in tab.cells if row == HEADER_ROW}
        theirs |= {old.moved(column, days) for own in of_each_row for _, column in own.cells}
        columns = old.with_days(days).with_contract(theirs)
    else:
        columns = replace(old.with_days(days), contract=None)
    tab = _clear_of_the_guards(replace(tab, columns=columns), len(rows))
    for at, (row, own) in enumerate(zip(rows, of_each_row, strict=True), HEADER_ROW + 1):
        tab.cells |= {(at, column): Cell(note=note) for column, note in _notes(row, own, columns).items()}
        for (heading, old_column), cell in own.cells.items():
            was = old.moved(old_column, days)
            column = _column_for(heading, was, tab)
            tab.cells[at, column] = _moved(cell, source=(own.row, was), target=(at, column))
    return tab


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


def _clear_of_the_guards(tab: SheetExtras, guards: int) -> SheetExtras:
    """Whatever stands below the guards in our columns must stay clear of the rows that the formulas count."""
    first_clear, ours = HEADER_ROW + guards + SPARE_ROWS + 1, tab.tab_columns.all
    in_the_way = [
        row
        for (row, column), cell in tab.cells.items()
        if row > HEADER_ROW and not cell.blank and (column in ours or row <= HEADER_ROW + guards)
    ]
    down = max(0, first_clear - min(in_the_way, default=first_clear))

    def lowered(row: int) -> int:
        return row + down if row > HEADER_ROW else row

    cells = {(lowered(row), column): cell for (row, column), cell in tab.cells.items()}
    merges = [(lowered(top), left, lowered(top) + bottom - top, right) for top, left, bottom, right in tab.merges]
    return replace(tab, cells=cells, merges=merges)


def _notes(row: Row, own: GuardExtras, columns: TabColumns) -> dict[int, str]:
    """By column. One on a Contract that is gone goes to Hours."""
    on_days = {column: entry.note for column, entry in zip(columns.days, row.entries, strict=True) if entry.note}
    return {columns.places.get(place, columns.hours): note for place, note in own.notes.items()} | on_days


def _column_for(heading: str, was: int, tab: SheetExtras) -> int:
    """The column with this heading, added if the guard has come from a tab with other columns."""
    ours, headings = tab.tab_columns.all, _headings(tab)
    if was not in ours and headings.get(was, "") == heading:
        return was
    for column, name in headings.items():
        if name == heading:
            return column
    taken = {*ours, *headings}
    column = max(taken) + 1 if was in taken else was
    tab.cells[HEADER_ROW, column] = Cell(heading, style=theme.HEAD) if heading else Cell()
    return column


def _headings(tab: SheetExtras) -> dict[int, str]:
    return {
        column: str(cell.value) for (row, column), cell in tab.cells.items() if row == HEADER_ROW and not cell.blank
    }


def _moved(cell: Cell, source: Position, target: Position) -> Cell:
    if not cell.formula or source == target:
        return cell
    try:
        return replace(cell, formula=Translator(cell.formula, address(source)).translate_formula(address(target)))
    except (TokenizerError, TranslatorError):
        return cell
