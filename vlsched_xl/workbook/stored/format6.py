"""The migration from format 6, which did not list its sheets and had no anchors on them."""

import html
import io
import re
import zipfile
from itertools import groupby

from ..layout import CALC, tab_name
from ..read import limits
from ..read.package import sheet_parts
from ..references import first_sheet_in
from ..sheet import Book
from .codec import Json
from .plan import StoredPlan

# In the order in which the helper formulas watch them.
_INPUTS = ("Requirements", "Posts", "Shifts", "Settings", "Staff", "Leave", "Requests", "Sick history")
_ON_AN_INPUT = re.compile(rb'<c r="A\d+"[^>]*><f[^>]*>IFERROR\(IF\(AND\(SUMPRODUCT\(\(([^<]*)</f>')
_ON_A_TAB = re.compile(rb'<c r="C\d+"[^>]*><f[^>]*>IFERROR\(IF\(AND\(TRIM\(([^<]*)</f>')


def migrated(old: Json) -> Json:
    """The data of format 7 for that of format 6. Of the user's own sheets, only the plain input's are known."""
    brought = old["schedule"]["brought"]
    schedule = old["schedule"] | {"brought": brought and brought | {"former_codes": []}}
    schedule["minimum"] = schedule["minimum"] | {"closed_days": []}
    inputs = ["Roster"] if brought else []
    inputs += [name for name in _INPUTS if name not in old.get("lacks", ())]
    # No sheet Calls was read then, so one that is there is the user's own.
    own_sheets = ["Calls", *old["base"].get("*", ())]
    return old | {"schedule": schedule, "input_sheets": inputs, "own_sheets": own_sheets, "inherited": []}


def helper_xml(book: Book) -> bytes:
    """That of the sheet of helper formulas, which is not loaded like the others."""
    if not book.data:
        return b""
    with zipfile.ZipFile(io.BytesIO(book.data)) as package:
        part = next((part for part, name in sheet_parts(package).items() if name == CALC), None)
        if part not in package.NameToInfo or package.getinfo(part).file_size > limits.MOST_UNPACKED:
            return b""
        return package.read(part)


def watched_sheets(book: Book, stored: StoredPlan) -> dict[str, str | None]:
    """In place of anchors: the sheet to which the helper formulas refer for each input and tab, where they tell."""
    xml = helper_xml(book)

    def sheets_in(pattern: re.Pattern[bytes]) -> list[str | None]:
        return [first_sheet_in(html.unescape(formula.decode(errors="replace"))) for formula in pattern.findall(xml)]

    found: dict[str, str | None] = {}
    for ours, watched in (
        (stored.input_sheets, [name for name, _ in groupby(sheets_in(_ON_AN_INPUT))]),
        (tuple(map(tab_name, stored.schedule.squads())), sheets_in(_ON_A_TAB)),
    ):
        if len(ours) == len(watched):
            found |= zip(ours, watched, strict=True)
    return found
