"""Read an .xlsx package with openpyxl, keeping all that XlsxWriter can write back."""

import warnings
import zipfile
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils.datetime import WINDOWS_EPOCH

from ...model.spelling import Value
from ..layout import CALC, OPEN_SLOTS, OWN_PREFIX, PLAN, SHORT_SLOTS
from ..sheet import Book, Cell, Sheet
from .package import Package, slimmed
from .styles import StyleReader

_LAST_STYLED_COLUMN = 256
_FIRST_REAL_YEAR = 1912


def undated(value: Any, epoch: datetime = WINDOWS_EPOCH) -> Value:
    """A "date" in the first years of the calendar is a time such as 24:00, or 600 typed in a time cell."""
    if isinstance(value, date) and value.year < _FIRST_REAL_YEAR:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        # Spreadsheets count a 29 February 1900, which never was.
        before_leap_day = epoch == WINDOWS_EPOCH and datetime(1899, 12, 31) <= moment < datetime(1900, 3, 1)
        return moment - (datetime(1899, 12, 31) if before_leap_day else epoch)
    return value


def load_xlsx(name: str, source: zipfile.ZipFile) -> Book:
    package = slimmed(name, source)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features that `slimmed` has already noted
        workbook = load_workbook(package.data, keep_links=False)
        styles = StyleReader(package.theme)
        sheets = [_sheet(worksheet, styles, package) for worksheet in workbook.worksheets]
        _add_stored_values(sheets, package)
    names = {name: entry.attr_text for name, entry in workbook.defined_names.items()}
    for worksheet in workbook.worksheets:
        names |= {f"'{worksheet.title}'!{name}": entry.attr_text for name, entry in worksheet.defined_names.items()}
    own = (OWN_PREFIX, SHORT_SLOTS, "_xl")
    names = {name: target for name, target in names.items() if not name.rpartition("!")[2].startswith(own)}
    if f"{CALC}!" in names.get(OPEN_SLOTS, ""):
        del names[OPEN_SLOTS]
    return Book(name, sheets, names, package.features)


def _sheet(worksheet: Any, styles: StyleReader, package: Package) -> Sheet:
    sheet = Sheet(worksheet.title, hidden=worksheet.sheet_state != "visible")
    epoch = worksheet.parent.epoch
    # iter_rows would create every empty cell in the bounding box.
    for (row, column), cell in worksheet._cells.items():
        value, formula, array = cell.value, "", ""
        if cell.data_type == "f":
            formula, array = getattr(value, "text", value), getattr(value, "ref", "")
            value, formula = None, formula if isinstance(formula, str) else "=NA()"
        link = cell.hyperlink and (cell.hyperlink.target or f"internal:{cell.hyperlink.location}")
        note = cell.comment.text if cell.comment else ""
        sheet.cells[row - 1, column - 1] = Cell(
            undated(value, epoch), formula, styles.of(cell), note, link or "", array
        )
    sheet.merges = [(m.min_row - 1, m.min_col - 1, m.max_row - 1, m.max_col - 1) for m in worksheet.merged_cells.ranges]
    for size in worksheet.column_dimensions.values():
        for column in range((size.min or 1) - 1, min(size.max or 0, _LAST_STYLED_COLUMN)):
            sheet.columns[column] = (size.width or None, styles.of(size), bool(size.hidden))
    sheet.rows = {
        row - 1: (size.height, bool(size.hidden))
        for row, size in worksheet.row_dimensions.items()
        if size.height or size.hidden
    }
    if (pane := worksheet.sheet_view.pane) and pane.state == "frozen":
        sheet.frozen = int(pane.ySplit or 0), int(pane.xSplit or 0)
    sheet.landscape = worksheet.page_setup.orientation == "landscape"
    sheet.validations = [
        (str(rule.sqref), _validation(rule))
        for rule in worksheet.data_validations.dataValidation
        if rule.type and rule.formula1
    ]
    sheet.tables = [(table.ref, _table(table)) for table in worksheet.tables.values()]
    sheet.features = dict(package.sheet_features.get(worksheet.title, {}))
    return sheet


def _validation(rule: Any) -> dict[str, Any]:
    kinds = {"whole": "integer", "textLength": "length", "date": "decimal", "time": "decimal"}
    operators = {"notBetween": "not between", "equal": "==", "notEqual": "!=", "greaterThan": ">", "lessThan": "<"}
    operators |= {"greaterThanOrEqual": ">=", "lessThanOrEqual": "<="}
    options = {
        "validate": kinds.get(rule.type, rule.type),
        "criteria": operators.get(rule.operator, "between"),
        "value": f"={rule.formula1}",
        "show_error": bool(rule.showErrorMessage),
    }
    return options | ({"maximum": f"={rule.formula2}"} if rule.formula2 else {})


def _table(table: Any) -> dict[str, Any]:
    return {
        "name": table.displayName,
        "columns": [{"header": column.name} for column in table.tableColumns],
        "header_row": table.headerRowCount != 0,
        "total_row": bool(table.totalsRowCount),
        "style": table.tableStyleInfo.name if table.tableStyleInfo else None,
    }


def _add_stored_values(sheets: list[Sheet], package: Package) -> None:
    formulas = [(sheet, [at for at, cell in sheet.cells.items() if cell.formula]) for sheet in sheets]
    if not any(positions for _, positions in formulas):
        return
    stored = load_workbook(package.data, read_only=True, data_only=True, keep_links=False)
    results: list[tuple[Sheet, tuple[int, int], Value]] = []
    for sheet, positions in formulas:
        if positions:
            stored[sheet.name].reset_dimensions()  # or every row is padded to the sheet's full width
            for row in stored[sheet.name].iter_rows():
                for cell in (cell for cell in row if isinstance(cell, ReadOnlyCell)):
                    if sheet[(at := ((cell.row or 1) - 1, (cell.column or 1) - 1))].formula:
                        value = "" if cell.value is None and cell.data_type == "str" else cell.value
                        results.append((sheet, at, undated(value, stored.epoch)))
    # Programs that do not calculate store 0 for every formula, and ask Excel to calculate on loading.
    ours = any(sheet.name == PLAN for sheet in sheets)
    if package.recalculates_on_load and not ours and all(value in (0, None, time()) for _, _, value in results):
        return
    for sheet, position, value in results:
        sheet.cells[position] = replace(sheet[position], value=value)
