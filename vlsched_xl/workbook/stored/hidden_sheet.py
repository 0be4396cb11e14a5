"""The plan as issued. It lives in a hidden sheet, so that a later build can tell the edits from it."""

import base64
import binascii
import json
import zlib
from dataclasses import replace

from ...model.errors import refuse
from ...model.spelling.values import Value, text
from ..layout import FORMAT_VERSION, PLAN, SHEET_ANCHOR
from ..references import first_sheet_in
from ..sheet import Book, Sheet
from . import format2, format3, format4, format5, format6
from .codec import Json
from .plan import StoredPlan
from .schema import STORED_PLAN

# The sheet holds this and the format version in its first row, then compressed JSON down column A.
_LABEL = "vlsched_xl format"
_CHUNK = 30_000
_MOST_BYTES = 100_000_000
_DAMAGE = (binascii.Error, zlib.error, ValueError, TypeError, LookupError, AttributeError)
# By the format that each reads.
_MIGRATIONS = {
    "2": format2.migrated,
    "3": format3.migrated,
    "4": format4.migrated,
    "5": format5.migrated,
    "6": format6.migrated,
}
_FIRST_WITH_ANCHORS = 7


def stored_rows(plan: StoredPlan) -> list[list[Value]]:
    """The hidden sheet's rows."""
    packed = base64.b64encode(zlib.compress(json.dumps(STORED_PLAN.dump(plan)).encode())).decode()
    chunks: list[list[Value]] = [[f":{packed[at : at + _CHUNK]}"] for at in range(0, len(packed), _CHUNK)]
    return [[_LABEL, FORMAT_VERSION], *chunks]


def is_schedule(book: Book) -> bool:
    """Whether a build wrote this book, as against a plain input."""
    return plan_sheet(book) is not None


def plan_sheet(book: Book) -> Sheet | None:
    """It is known by its first cell, so it may have been renamed."""
    return next((sheet for sheet in (book.sheet(PLAN), *book.sheets) if sheet and sheet[0, 0].value == _LABEL), None)


def read_stored(book: Book) -> StoredPlan:
    """The plan of a schedule in any released format."""
    sheet = plan_sheet(book)
    assert sheet
    version = text(sheet[0, 1].value)
    if version.isdecimal() and int(version) > FORMAT_VERSION:
        raise refuse(
            book.name,
            f"this workbook has format {version}, newer than the format {FORMAT_VERSION} that this program knows",
            "Upgrade vlsched_xl. The file was not changed.",
        )
    packed = "".join(text(sheet[row, 0].value)[1:] for row in range(1, sheet.size.rows))
    try:
        data = json.loads(zlib.decompressobj().decompress(base64.b64decode(packed), _MOST_BYTES))
        plan: StoredPlan = STORED_PLAN.load(_migrated(data, version, book))
    except _DAMAGE:
        where = f"{book.name}, hidden sheet {PLAN}"
        raise refuse(where, "the plan as issued is damaged", "Go back to the latest backup.") from None
    return replace(plan, format_version=int(version)) if version.isdecimal() else plan


def watched_sheets(book: Book, stored: StoredPlan) -> dict[str, str | None]:
    """By our name for a sheet, what the formulas call it now; None if they say that it was deleted."""
    if stored.format_version < _FIRST_WITH_ANCHORS:
        return format6.watched_sheets(book, stored)
    anchors = {name: book.our_names.get(f"{SHEET_ANCHOR}{number}") for number, name in enumerate(stored.sheets, 1)}
    return {name: first_sheet_in(anchor) for name, anchor in anchors.items() if anchor}


def _migrated(data: Json, version: str, book: Book) -> Json:
    """In the current format. Each step leads to the next."""
    if version == "1":
        from . import format1  # needed once in a workbook's life

        data, version = format1.migrated(data, book), "2"
    while version in _MIGRATIONS:
        data, version = _MIGRATIONS[version](data), str(int(version) + 1)
    return data
