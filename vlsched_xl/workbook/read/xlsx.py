"""Read an .xlsx package with openpyxl, keeping all that XlsxWriter can write back."""

import warnings
import zipfile
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.datetime import WINDOWS_EPOCH

from ...model.spelling.values import Value
from ..layout import (
    CALC,
    INPUT_SHEETS,
    OPEN_SLOTS,
    OWN_PREFIX,
    PLAN,
    POST_PLAN,
    REPORT_SHEETS,
    ROSTER,
    SHORT_SLOTS,
    SQUAD_PREFIX,
    STAFF_SHEETS,
)
from ..parts import Link, Position
from ..references import bare_name, sheet_reference
from ..sheet import EMPTY, Band, Book, Cell, Sheet
from .outside_links import without_outside_links
from .package import Package, slimmed
from .sheet_xml import SheetParts
from .stored_text import own_words
from .styles import StyleReader

_LAST_STYLED_COLUMN = 256
_FIRST_REAL_YEAR = 1912
# Stands for the formula of a what-if table until its stored value takes its place.
_WHAT_IF = "=NA()+0"


def undated(value: Any, epoch: datetime = WINDOWS_EPOCH) -> Value:
    """A "date" in the first years of the calendar is a time such as 24:00, or 600 typed in a time cell."""
    if isinstance(value, date) and value.year < _FIRST_REAL_YEAR:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        # Spreadsheets count a 29 February 1900, which never was.
        before_leap_day = epoch == WINDOWS_EPOCH and datetime(1899, 12, 31) <= moment < datetime(1900, 3, 1)
        return moment - (datetime(1899, 12, 31) if before_leap_day else epoch)
    return value


def load_xlsx(name: str, source: zipfile.ZipFile, ours: Mapping[str, str] | None = None) -> Book:
    """`ours` gives our name for each sheet of a schedule, by what it is called now."""
    package = slimmed(name, source, ours=ours)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features that `slimmed` has already noted
        workbook = load_workbook(package.data, keep_links=False)
        styles = StyleReader(package.theme)
        sheets = [_sheet(worksheet, styles, package) for worksheet in workbook.worksheets]
        _add_stored_values(sheets, package)
    book = Book(name, sheets, _defined_names(workbook), package.features)
    book.our_names = {key: to.attr_text for key, to in workbook.defined_names.items() if key.startswith(OWN_PREFIX)}
    book.is_calculated_by_hand = package.is_calculated_by_hand
    return without_outside_links(book)


def _defined_names(workbook: Any) -> dict[str, str]:
    """The user's own."""
    names = {name: entry.attr_text for name, entry in workbook.defined_names.items()}
    for worksheet in workbook.worksheets:
        prefix = sheet_reference(worksheet.title)
        names |= {prefix + name: entry.attr_text for name, entry in worksheet.defined_names.items()}
    names.pop(SHORT_SLOTS, None)
    if f"{CALC}!" in names.get(OPEN_SLOTS, ""):
        del names[OPEN_SLOTS]
    return {name: target for name, target in names.items() if not bare_name(name).startswith((OWN_PREFIX, "_xl"))}


def _sheet(worksheet: Any, styles: StyleReader, package: Package) -> Sheet:
    parts, view = package.parts.get(worksheet.title, SheetParts()), worksheet.sheet_view
    sheet = Sheet(
        worksheet.title,
        cells=_cells(worksheet, styles, package.threads.get(worksheet.title, {})),
        columns=_columns(worksheet, styles),
        rows=_rows(worksheet, styles),
        merges=[(m.min_row - 1, m.min_col - 1, m.max_row - 1, m.max_col - 1) for m in worksheet.merged_cells.ranges],
        validations=parts.validations,
        tables=parts.tables,
        filter=parts.filter,
        protection=parts.protection,
        hidden=worksheet.sheet_state != "visible",
        very_hidden=worksheet.sheet_state == "veryHidden",
        landscape=worksheet.page_setup.orientation == "landscape",
        gridlines=view.showGridLines is not False,
        zoom=view.zoomScale or 100,
        tab_colour=styles.colour(worksheet.sheet_properties.tabColor),
        features={kind: count for kind, count in parts.features.items() if count > 0},
        live_cells=package.live_cells.get(worksheet.title, 0),
    )
    if view.pane and view.pane.state == "frozen":
        sheet.frozen = int(view.pane.ySplit or 0), int(view.pane.xSplit or 0)
    if _has_own_print_range(worksheet, package.ours):
        sheet.features["print set-up"] = 1
    return sheet


def _cells(worksheet: Any, styles: StyleReader, threads: dict[str, str]) -> dict[Position, Cell]:
    cells = {}
    # iter_rows would create every empty cell in the bounding box.
    for (row, column), cell in worksheet._cells.items():
        cells[row - 1, column - 1] = _cell(cell, styles, worksheet.parent.epoch)
    for address, words in threads.items():
        row, column = coordinate_to_tuple(address)
        cells[row - 1, column - 1] = replace(cells.get((row - 1, column - 1), EMPTY), note=words)
    return cells


def _columns(worksheet: Any, styles: StyleReader) -> dict[int, Band]:
    bands = {}
    for size in worksheet.column_dimensions.values():
        for column in range((size.min or 1) - 1, min(size.max or 0, _LAST_STYLED_COLUMN)):
            bands[column] = _band(size, size.width, styles)
    return bands


def _rows(worksheet: Any, styles: StyleReader) -> dict[int, Band]:
    bands = {row - 1: _band(size, size.height, styles) for row, size in worksheet.row_dimensions.items()}
    return {row: band for row, band in bands.items() if band != Band()}


def _has_own_print_range(worksheet: Any, ours: Mapping[str, str] | None) -> bool:
    """We give titles to the input sheets, and areas to the generated ones too."""
    title = (ours or {}).get(worksheet.title, worksheet.title)
    is_a_schedule = bool(ours) or PLAN in worksheet.parent
    if is_a_schedule and (title in (*REPORT_SHEETS, *STAFF_SHEETS) or title.startswith(SQUAD_PREFIX)):
        return False
    if is_a_schedule and title == POST_PLAN:
        return bool(worksheet.print_area)
    return bool(worksheet.print_area or (worksheet.print_titles and title not in (*INPUT_SHEETS, ROSTER)))


def _band(dimension: Any, size: float | None, styles: StyleReader) -> Band:
    return Band(
        size=size or None,
        style=styles.of(dimension),
        hidden=bool(dimension.hidden),
        level=dimension.outlineLevel or 0,
        collapsed=bool(dimension.collapsed),
    )


def _cell(cell: Any, styles: StyleReader, epoch: datetime) -> Cell:
    value, formula, array = cell.value, "", ""
    if cell.data_type == "f":
        # That of an array or a what-if table is an object.
        typed = getattr(cell.value, "text", cell.value)
        formula = typed if isinstance(typed, str) else _WHAT_IF
        value, array = None, getattr(cell.value, "ref", "")
    link = cell.hyperlink
    return Cell(
        undated(value, epoch),
        formula=formula,
        style=styles.of(cell),
        note=own_words(cell.comment.text) if cell.comment else "",
        link=Link(link.target or "", link.location or "", link.tooltip or "") if link else None,
        array=array,
    )


def _add_stored_values(sheets: list[Sheet], package: Package) -> None:
    with_formulas = [sheet for sheet in sheets if any(cell.formula for cell in sheet.cells.values())]
    if not with_formulas:
        return
    stored = load_workbook(package.data, read_only=True, data_only=True, keep_links=False)
    results = {sheet: _results(sheet, stored) for sheet in with_formulas}
    # Programs that do not calculate store 0 for every formula, and ask Excel to calculate on loading.
    are_all_zero = all(value in (0, None, time()) for values in results.values() for value in values.values())
    is_ours = any(sheet.name == PLAN for sheet in sheets)
    if package.recalculates_on_load and are_all_zero and not is_ours:
        return
    for sheet, values in results.items():
        for position, value in values.items():
            sheet.cells[position] = _with_result(sheet[position], value)


def _results(sheet: Sheet, stored: Any) -> dict[Position, Value]:
    """The stored values of its formulas."""
    worksheet, found = stored[sheet.name], {}
    worksheet.reset_dimensions()  # or every row is padded to the sheet's full width
    for cell in (cell for row in worksheet.iter_rows() for cell in row if isinstance(cell, ReadOnlyCell)):
        position = (cell.row or 1) - 1, (cell.column or 1) - 1
        if sheet[position].formula:
            is_empty_text = cell.value is None and cell.data_type == "str"
            found[position] = "" if is_empty_text else undated(cell.value, stored.epoch)
    return found


def _with_result(cell: Cell, value: Value) -> Cell:
    return Cell(value, style=cell.style) if cell.formula == _WHAT_IF else replace(cell, value=value)
