"""Read a CSV file, whatever its encoding and its delimiter."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from datetime import datetime

from ...model.errors import refuse
from ...model.spelling.values import Value
from ..sheet import Book, sheet_of
from . import limits

# Decimal commas come with semicolons or tabs, so those win a tie.
_DELIMITERS = "\t;,|"


def load_text(name: str, data: bytes) -> Book:
    """A book of one sheet, which has the file's name."""
    limits.check_bytes(name, len(data), limits.MOST_TEXT)
    content, is_a_guess = _decoded(data)
    content = content.rstrip("\x1a\0")
    if re.search("[\0-\x08]", content) or content.startswith("%PDF"):
        raise refuse(name, "it is neither a workbook nor a text table", "Use an .xlsx, .xls, .ods or .csv file.")
    limits.check_cells(name, sum(map(content.count, ",;\t\n")))
    try:
        rows = max((_rows(content, delimiter) for delimiter in _DELIMITERS), key=_most_of_one_width)
    except csv.Error as error:
        raise refuse(name, f"it is not a readable CSV file ({error})", "Look for an unclosed quote.") from None
    values: list[list[Value]] = [list(map(_timestamp, row)) for row in rows]
    guess = f"{name} is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as CSV UTF-8."
    return Book(name, [sheet_of(name, values)], is_text=True, notes=[guess] if is_a_guess else [])


def _rows(content: str, delimiter: str) -> list[list[str]]:
    lines = io.StringIO(content, newline="")
    return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t"))


def _most_of_one_width(rows: list[list[str]]) -> int:
    return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)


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
