"""Read the values of an .xls or .ods file, with calamine."""

import io
import re

from ..sheet import Book, sheet_of
from . import limits
from .xlsx import undated

_VALUES_ONLY = "the formulas and formats of its sheets (only their values; save it as .xlsx to keep them)"
_LONGEST_TAG = 400


def load_values(name: str, data: bytes) -> Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum  # only .xls and .ods need it

    workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for entry in workbook.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(entry.name)
        limits.check_cells(name, source.total_height * source.total_width)
        rows = source.to_python(skip_empty_area=False)
        sheet = sheet_of(entry.name, [[undated(value) for value in row] for row in rows])
        for (top, left), (bottom, right) in source.merged_cell_ranges or ():
            if bottom < len(rows):
                sheet.merges.append((top, left, bottom, right))
        sheets.append(sheet)
    return Book(name, sheets, features=[_VALUES_ONLY])


def ods_cells(content: bytes) -> int:
    """The area up to each sheet's last value. One repeated cell can stand for millions."""

    def repeats(tag: bytes) -> int:
        match = re.match(rb'[^>]*?-repeated="(\d+)"', tag)
        return int(match[1]) if match else 1

    total = 0
    for table in content.split(b"<table:table ")[1:]:
        row_count = height = width = 0
        for row in table.split(b"<table:table-row")[1:]:
            row_count += repeats(row)
            if (last := row.rfind(b"office:value-type")) >= 0:
                cells = re.finditer(rb"<table:(?:covered-)?table-cell", row[:last])
                height, width = row_count, max(width, sum(repeats(row[cell.end() :][:_LONGEST_TAG]) for cell in cells))
        total += height * width
    return total
