"""Open any supported file as a `Book`. A file's content decides how it is read, not its name."""

import csv
import io
import re
import zipfile
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from ...model.errors import InputError, did_you_mean, refuse
from ...model.spelling import Value
from ..sheet import Book, sheet_of
from . import limits
from .xlsx import load_xlsx, undated

_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".xlsb")
_SAVE_AS = "Open it in your spreadsheet program and save it as .xlsx, or use a backup."
_VALUES_ONLY = "the formulas and formats of its sheets (only their values; save it as .xlsx to keep them)"


def load_book(path: Path) -> Book:
    data = _read(path)
    if not data.strip():
        raise refuse(path.name, "the file is empty", "Start from a template: vlsched-xl new input.xlsx")
    try:
        if data.startswith(_COMPOUND):
            if _ENCRYPTED in data:
                raise _encrypted(path)
            return _load_values(path, data)
        if data.startswith(_ZIP) and data[2:3] < b" ":
            return _load_package(path, data)
    except InputError:
        raise
    # The parsers raise many kinds of error on a damaged file, and calamine's panics are no Exception.
    except BaseException as error:
        if isinstance(error, KeyboardInterrupt | SystemExit):
            raise
        if "password" in str(error).lower():  # an old .xls shows its encryption only to the parser
            raise _encrypted(path) from error
        raise refuse(path.name, "the file is damaged or cut short", _SAVE_AS) from error
    if path.suffix.lower() in _WORKBOOK_SUFFIXES:
        raise refuse(
            path.name,
            f"it is named {path.suffix} but is not a workbook",
            "If it is a CSV file, rename it to end in .csv. Otherwise save it again as .xlsx.",
        )
    return _load_text(path, data)


def _read(path: Path) -> bytes:
    try:
        if not path.exists():
            neighbours = (other.name for other in path.parent.iterdir()) if path.parent.is_dir() else ()
            raise refuse(
                path, "there is no such file", f"{did_you_mean(path.name, neighbours)}Check the name and folder."
            )
        if not path.is_file():
            raise refuse(path, "this is not a file", "Name a workbook or a CSV file.")
        limits.check_bytes(path.name, path.stat().st_size, limits.MOST_UNPACKED)
        return path.read_bytes()
    except OSError as error:
        raise refuse(path, f"the file cannot be read ({error.strerror})", "Close it elsewhere and try again.") from None


def _encrypted(path: Path) -> InputError:
    return refuse(path.name, "the file is encrypted with a password", "Save a copy without the password and use that.")


def _load_package(path: Path, data: bytes) -> Book:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        names = package.namelist()
        if any(entry.flag_bits & 1 for entry in package.infolist()) or "encrypted-package" in names:
            raise _encrypted(path)
        if "[Content_Types].xml" in names and any(name.endswith("workbook.xml") for name in names):
            return replace(load_xlsx(path.name, package), data=data)
        limits.check_bytes(path.name, sum(entry.file_size for entry in package.infolist()), limits.MOST_UNPACKED)
        if "content.xml" not in names:
            raise refuse(path.name, "it is not a workbook that can be read", "Export it as .xlsx or .csv.")
        if "META-INF/manifest.xml" in names and b"encryption-data" in package.read("META-INF/manifest.xml"):
            raise _encrypted(path)
        limits.check_cells(path.name, _ods_cells(package.read("content.xml")))
    return _load_values(path, data)


def _ods_cells(content: bytes) -> int:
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
                height, width = row_count, max(width, sum(repeats(row[cell.end() :][:400]) for cell in cells))
        total += height * width
    return total


def _load_values(path: Path, data: bytes) -> Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum  # only .xls and .ods need it

    workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for entry in workbook.sheets_metadata:
        if entry.typ == SheetTypeEnum.WorkSheet:
            source = workbook.get_sheet_by_name(entry.name)
            limits.check_cells(path.name, source.total_height * source.total_width)
            rows = source.to_python(skip_empty_area=False)
            sheets.append(sheet_of(entry.name, [[undated(value) for value in row] for row in rows]))
            sheets[-1].merges = [
                (*first, *last) for first, last in source.merged_cell_ranges or () if last[0] < len(rows)
            ]
    return Book(path.name, sheets, features=[_VALUES_ONLY])


def _decoded(data: bytes) -> tuple[str, bool]:
    """The text, and whether its encoding is a guess."""
    if data.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        encoding = "utf-32"
    elif data.startswith((b"\xff\xfe", b"\xfe\xff")):
        encoding = "utf-16"
    elif data.count(0) > len(data) / 4:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        try:
            return data.decode("utf-8-sig"), False
        except UnicodeDecodeError:
            return data.decode("cp1252", errors="replace"), True
    return data.decode(encoding, errors="replace"), False


def _timestamp(field: str) -> Value:
    """A date with a time, as a spreadsheet would have taken it; anything else stays text."""
    with suppress(ValueError):
        if re.fullmatch(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?", field):
            return datetime.fromisoformat(field)
    return field


def _load_text(path: Path, data: bytes) -> Book:
    limits.check_bytes(path.name, len(data), limits.MOST_TEXT)
    content, guessed = _decoded(data)
    content = content.rstrip("\x1a\0")
    if re.search("[\0-\x08]", content) or content.startswith("%PDF"):
        raise refuse(path.name, "it is neither a workbook nor a text table", "Use an .xlsx, .xls, .ods or .csv file.")
    limits.check_cells(path.name, sum(map(content.count, ",;\t\n")))

    def parsed(delimiter: str) -> list[list[str]]:
        return list(
            csv.reader(io.StringIO(content, newline=""), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        )

    def rows_alike(rows: list[list[str]]) -> int:
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    try:
        # Decimal commas come with semicolons or tabs, so those win a tie.
        rows = max(map(parsed, "\t;,|"), key=rows_alike)
    except csv.Error as error:
        raise refuse(path.name, f"it is not a readable CSV file ({error})", "Look for an unclosed quote.") from None
    values: list[list[Value]] = [list(map(_timestamp, row)) for row in rows]
    guess = f"{path.name} is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as CSV UTF-8."
    return Book(path.name, [sheet_of(path.name, values)], is_text=True, notes=[guess] if guessed else [])
