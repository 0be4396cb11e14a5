"""Slim an .xlsx package before openpyxl sees it, and note what it holds beside cells."""

import io
import posixpath
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, field

from defusedxml.ElementTree import fromstring
from openpyxl.utils import range_boundaries

from ..layout import CALC, HELP_TITLE, REPORT_SHEETS, SQUAD_PREFIX
from . import limits

_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
    b' conformance="strict"': b"",
}
_NO_CELLS = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
_UNREAD = re.compile(r"/(media|drawings|charts|embeddings|printerSettings|externalLinks|pivot\w+)/|\.bin$|calcChain")
_UNREAD_LINKS = re.compile(rb'<(?:\w+:)?Relationship [^>]*Type="[^"]*/(?:drawing|pivotTable|image)"[^>]*>')
_UNREAD_ELEMENTS = re.compile(rb"<((?:\w+:)?(?:pivotCaches|externalReferences))>.*?</\1>", re.DOTALL)
_AREAS = re.compile(rb'<(?:\w+:)?(?:mergeCell|hyperlink) [^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"[^>]*/>')
_DRAWN = {"chart": rb"<(?:\w+:)?chart ", "picture": rb"<(?:\w+:)?pic[ >]", "shape or text box": rb"<(?:\w+:)?sp[ >]"}
_CONDITIONAL_FORMATS = re.compile(rb"<conditionalFormatting .*</conditionalFormatting>", re.DOTALL)
# On a generated sheet, our live cells and empty boxes are most of the reading time and hold nothing of the user's.
_OWN_CELLS = re.compile(
    rb'<c [^>]*(?:/>|><f(?: aca="false")?>[^<]*' + CALC.encode() + rb"[^<]*</f>(?:<v>[^<]*</v>|<v ?/>)?</c>)"
)
_OWN_SET_UP = re.compile(
    rb'<(?:mergeCell ref="A\d|hyperlink [^>]*location="[^"]*!A1"|page(?:Margins|Setup) )[^>]*/>'
    rb"|<(dataValidations|headerFooter)[ >].*?</\1>",
    re.DOTALL,
)
_FORMATTED_TAIL = 100_000  # bytes of empty rows kept after the last value
_MOST_MERGED = 20_000


@dataclass
class Package:
    data: io.BytesIO
    theme: bytes = b""
    recalculates_on_load: bool = False
    sheet_features: dict[str, Counter[str]] = field(default_factory=dict)
    features: list[str] = field(default_factory=list)


def _links(source: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """A part's relationships by ID: their kind and target."""
    folder, name = posixpath.split(part)
    if (path := posixpath.join(folder, "_rels", f"{name}.rels")) not in source.NameToInfo:
        return {}
    return {
        link.get("Id"): (
            link.get("Type").rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:],
        )
        for link in fromstring(source.read(path))
    }


def _workbook_part(source: zipfile.ZipFile) -> str:
    return next(part for part in source.namelist() if part.endswith("workbook.xml"))


def sheet_parts(source: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's name, by the part of the package that holds it."""
    workbook = _workbook_part(source)
    links, sheets = _links(source, workbook), {}
    for element in fromstring(source.read(workbook)).iterfind(".//{*}sheet"):
        link = next((value for key, value in element.attrib.items() if key.endswith("}id")), None)
        if link in links:
            sheets[links[link][1]] = element.get("name")
    return sheets


def slimmed(name: str, source: zipfile.ZipFile) -> Package:
    sizes = {entry.filename: entry.file_size for entry in source.infolist()}
    limits.check_bytes(
        name,
        sum(n for part, n in sizes.items() if "sheets/" not in part and not _UNREAD.search(part)),
        limits.MOST_SHARED,
    )
    limits.check_bytes(name, sum(n for part, n in sizes.items() if part.endswith(".rels")), limits.MOST_SHARED)
    workbook = _workbook_part(source)
    links, sheets = _links(source, workbook), sheet_parts(source)
    if len(sheets) > limits.MOST_SHEETS:
        raise limits.too_large(name, f"it has over {limits.MOST_SHEETS:,} sheets")
    # Our helper formulas are the bulk of a schedule, and are not loaded.
    limits.check_bytes(name, sum(n for part, n in sizes.items() if sheets.get(part) != CALC), limits.MOST_UNPACKED)

    package, cells = Package(io.BytesIO()), 0
    with zipfile.ZipFile(package.data, "w") as slim:
        for part in (part for part in sizes if not _UNREAD.search(part)):
            content = _NO_CELLS if sheets.get(part) == CALC else source.read(part)
            if part in sheets:
                content = _without_empty_tail(content)
                cells += len(re.findall(rb"<(?:\w+:)?(?:c|row)[ >]", content[: limits.MOST_CELLS * 60]))
                content, spanned = _without_huge_areas(content)
                limits.check_cells(name, cells := cells + spanned + max(0, len(content) // 60 - limits.MOST_CELLS))
                package.sheet_features[sheets[part]] = _features(source, part, content)
                content = _CONDITIONAL_FORMATS.sub(b"", content)
                if CALC in sheets.values() and (sheets[part] in REPORT_SHEETS or sheets[part].startswith(SQUAD_PREFIX)):
                    content = _OWN_SET_UP.sub(b"", _OWN_CELLS.sub(b"", content))
            elif part.endswith(".rels"):
                content = _UNREAD_LINKS.sub(b"", content)
            elif part == workbook:
                content = _UNREAD_ELEMENTS.sub(b"", content)
                package.recalculates_on_load = b'fullCalcOnLoad="1"' in content
            elif "/theme/" in part and part.endswith(".xml"):
                package.theme = package.theme or content
            for strict, usual in _STRICT.items() if b"purl.oclc.org" in content[:3000] else ():
                content = content.replace(strict, usual)
            slim.writestr(part, content)
    package.features += [f'the chart sheet "{sheets[to]}"' for kind, to in links.values() if kind == "chartsheet"]
    if any(part.endswith("vbaProject.bin") for part in sizes):
        package.features.append("the macros")
    if any("/externalLinks/" in part for part in sizes):
        package.features.append("the links to other workbooks")
    return package


def _without_empty_tail(content: bytes) -> bytes:
    """Formatting may run down to the last row of the sheet; reading that would take minutes."""
    close = re.compile(rb"</(?:\w+:)?sheetData>").search(content, max(0, content.rfind(b"sheetData>") - 20))
    if not close:
        return content
    prefix = close[0][2 : -len(b"sheetData>")]
    last = max(content.rfind(b"</" + prefix + tag + b">", 0, close.start()) for tag in (b"v", b"is", b"f"))
    cut = content.find(b"<" + prefix + b"row ", max(last, 0) + _FORMATTED_TAIL, close.start())
    return content if cut < 0 else content[:cut] + content[close.start() :]


def _without_huge_areas(content: bytes) -> tuple[bytes, int]:
    """openpyxl makes a cell for every place in a merged or linked area. Returns how many places are kept."""
    spanned = 0

    def keep_small(match: re.Match[bytes]) -> bytes:
        nonlocal spanned
        left, top, right, bottom = (edge or 0 for edge in range_boundaries(match[1].decode()))
        if (area := (right - left + 1) * (bottom - top + 1)) > _MOST_MERGED:
            return b""
        spanned += area
        return match[0]

    after_cells = content.rfind(b"sheetData")
    return content[:after_cells] + _AREAS.sub(keep_small, content[after_cells:]), spanned


def _features(source: zipfile.ZipFile, part: str, content: bytes) -> Counter[str]:
    found: Counter[str] = Counter()
    for kind, target in _links(source, part).values():
        if kind == "drawing" and target in source.NameToInfo:
            drawing = source.read(target)
            found.update({thing: len(re.findall(pattern, drawing)) for thing, pattern in _DRAWN.items()})
            found["shape or text box"] -= drawing.count(f">{HELP_TITLE}<".encode())
        elif kind in ("pivotTable", "oleObject", "ctrlProp"):
            found["pivot table" if kind == "pivotTable" else "embedded object"] += 1
    after_cells = content[content.rfind(b"sheetData") :]
    found["conditional format"] = after_cells.count(b"cfRule ")
    found["sparkline"] = after_cells.count(b"sparklineGroup ")
    return +found
