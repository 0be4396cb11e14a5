"""Slim an .xlsx package before openpyxl sees it, and note what it holds beside cells."""

import io
import posixpath
import re
import zipfile
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from defusedxml.ElementTree import fromstring
from openpyxl.utils import range_boundaries

from ..layout import (
    AGENTS,
    BARRED,
    CALC,
    CALLS,
    EVERYONE,
    HELP_TITLE,
    OWN_PREFIX,
    POST_PLAN,
    REPORT_SHEETS,
    ROTATION,
    SQUAD_PREFIX,
    STAFF_SHEETS,
)
from . import limits
from .sheet_xml import SheetParts, read_parts, without_parts
from .stored_text import decoded, threads

_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
    b' conformance="strict"': b"",
}
_NO_CELLS = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
_UNREAD = re.compile(r"/(media|drawings|charts|embeddings|printerSettings|externalLinks|pivot\w+)/|\.bin$|calcChain")
_UNREAD_LINKS = re.compile(rb'<(?:\w+:)?Relationship [^>]*Type="[^"]*/(?:drawing|pivotTable|image|table)"[^>]*>')
_UNREAD_ELEMENTS = re.compile(rb"<((?:\w+:)?(?:pivotCaches|externalReferences))>.*?</\1>", re.DOTALL)
_AREAS = re.compile(rb'<(?:\w+:)?(?:mergeCell|hyperlink) [^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"[^>]*/>')
_DRAWN = {"chart": rb"<(?:\w+:)?chart ", "picture": rb"<(?:\w+:)?pic[ >]", "shape or text box": rb"<(?:\w+:)?sp[ >]"}
# On a generated sheet, our live cells and empty boxes are most of the reading time and hold nothing of the user's.
_OWN_CELLS = re.compile(
    rb'<c [^>]*(?:/>|><f(?: a?ca="\w+")*>[^<]*' + CALC.encode() + rb"[^<]*</f>(?:<v>[^<]*</v>|<v ?/>)?</c>)"
)
_OWN_SET_UP = re.compile(
    rb'<(?:mergeCell ref="A\d|hyperlink [^>]*location="[^"]*!A1"|page(?:Margins|Setup) )[^>]*/>'
    rb"|<headerFooter[ >].*?</headerFooter>",
    re.DOTALL,
)
# By a part of the package, what a build cannot carry.
_NOT_CARRIED = {
    "vbaProject.bin": "the macros",
    "connections.xml": "the queries and data connections",
    "/richData/": "the pictures and linked data types in cells",
    "/featurePropertyBag/": "the check boxes, which become TRUE and FALSE",
}
_IN_CELLS = {"what-if table": rb'<(?:\w+:)?f [^>]*t="dataTable"', "mixed fonts": rb"</(?:\w+:)?r></(?:\w+:)?is>"}
# Sheets that are ours only in a workbook with this defined name.
_TOLD_BY_A_NAME = {**dict.fromkeys(STAFF_SHEETS, BARRED), ROTATION: ROTATION.lower(), AGENTS: CALLS.lower()}
_FORMATTED_TAIL = 100_000  # bytes of empty rows kept after the last value
_MOST_MERGED = 20_000
_CELL_OR_ROW = re.compile(rb"<(?:\w+:)?(?:c|row)[ >]")
_OPENING = 3_000  # bytes within which a part names its namespaces


@dataclass
class Package:
    data: io.BytesIO
    theme: bytes = b""
    recalculates_on_load: bool = False
    is_calculated_by_hand: bool = False
    # Our name for each sheet of a schedule, by what it is called now. Until that is known, the names are trusted.
    ours: Mapping[str, str] | None = None
    # By the sheet's name.
    live_cells: dict[str, int] = field(default_factory=dict)
    parts: dict[str, SheetParts] = field(default_factory=dict)
    threads: dict[str, dict[str, str]] = field(default_factory=dict)
    features: list[str] = field(default_factory=list)


class _Link(NamedTuple):
    kind: str
    target: str


def _links(source: zipfile.ZipFile, part: str) -> dict[str, _Link]:
    """A part's relationships by ID."""
    folder, name = posixpath.split(part)
    if (path := posixpath.join(folder, "_rels", f"{name}.rels")) not in source.NameToInfo:
        return {}
    links = {}
    for link in fromstring(source.read(path)):
        target = posixpath.normpath(posixpath.join("/", folder, link.get("Target")))
        links[link.get("Id")] = _Link(kind=posixpath.basename(link.get("Type")), target=target.removeprefix("/"))
    return links


def _workbook_part(source: zipfile.ZipFile) -> str:
    return next(part for part in source.namelist() if part.endswith("workbook.xml"))


def sheet_parts(source: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's name, by the part of the package that holds it."""
    workbook = _workbook_part(source)
    links, sheets = _links(source, workbook), {}
    for element in fromstring(source.read(workbook)).iterfind(".//{*}sheet"):
        link = next((value for key, value in element.attrib.items() if key.endswith("}id")), None)
        if link in links:
            sheets[links[link].target] = element.get("name")
    return sheets


def slimmed(
    name: str, source: zipfile.ZipFile, most: limits.Limits = limits.TO_READ, ours: Mapping[str, str] | None = None
) -> Package:
    """A copy that is quick and safe to load, with what was taken out of it."""
    links = sum(entry.file_size for entry in source.infolist() if entry.filename.endswith((".rels", "workbook.xml")))
    limits.check_bytes(name, links, most.shared)
    workbook, sheets = _workbook_part(source), sheet_parts(source)
    _check_sizes(name, source, sheets, most)
    package, cells = Package(io.BytesIO(), ours=ours), 0
    with zipfile.ZipFile(package.data, "w") as slim:
        for part in (part for part in source.NameToInfo if not _UNREAD.search(part)):
            content = _NO_CELLS if sheets.get(part) == CALC else _transitional(source.read(part))
            if part in sheets:
                content = _take_apart(package, source, part, _without_empty_tail(content), sheets)
                content, spanned = _without_huge_areas(content)
                # Only those that will be loaded count, which our own live cells are not.
                cells += spanned + sum(1 for _ in islice(_CELL_OR_ROW.finditer(content), most.cells + 1))
                limits.check_cells(name, cells, most.cells)
            elif part.endswith(".rels"):
                content = _UNREAD_LINKS.sub(b"", content)
            elif part == workbook:
                content = _UNREAD_ELEMENTS.sub(b"", content)
                package.recalculates_on_load = b'fullCalcOnLoad="1"' in content
                package.is_calculated_by_hand = b'calcMode="manual"' in content
            elif "/theme/" in part and part.endswith(".xml"):
                package.theme = package.theme or content
            elif re.search("sharedStrings|comment", part) and part.endswith(".xml"):
                content = decoded(content)
            slim.writestr(part, content)
    package.features += _workbook_features(source, workbook, sheets)
    return package


def _check_sizes(name: str, source: zipfile.ZipFile, sheets: dict[str, str], most: limits.Limits) -> None:
    sizes = {entry.filename: entry.file_size for entry in source.infolist()}
    shared = sum(size for part, size in sizes.items() if "sheets/" not in part and not _UNREAD.search(part))
    limits.check_bytes(name, shared, most.shared)
    if len(sheets) > most.sheets:
        raise limits.too_large(name, f"it has over {most.sheets:,} sheets")
    # Our helper formulas are the bulk of a schedule, and are not loaded.
    loaded = sum(size for part, size in sizes.items() if sheets.get(part) != CALC)
    limits.check_bytes(name, loaded, most.unpacked)


def _transitional(content: bytes) -> bytes:
    if b"purl.oclc.org" in content[:_OPENING]:
        for strict, usual in _STRICT.items():
            content = content.replace(strict, usual)
    return content


def _take_apart(package: Package, source: zipfile.ZipFile, part: str, content: bytes, sheets: dict[str, str]) -> bytes:
    """Note all that a sheet holds beside its cells, and return what is left for openpyxl."""
    name, content = sheets[part], decoded(content)
    our_name = name if package.ours is None else package.ours.get(name, "")
    is_generated = _is_generated(our_name, content, source, is_a_schedule=CALC in sheets.values())
    linked = [link for link in _links(source, part).values() if link.target in source.NameToInfo]
    tables = [source.read(target) for kind, target in linked if kind == "table"]
    parts = package.parts[name] = read_parts(content, tables, is_generated)
    if is_generated and our_name == EVERYONE:
        del parts.features["protection"]  # it is ours
    parts.features.update(_objects(source, linked))
    parts.features.update({thing: len(re.findall(pattern, content)) for thing, pattern in _IN_CELLS.items()})
    for target in (target for kind, target in linked if kind == "threadedComment"):
        package.threads[name] = threads(source.read(target))
        parts.features["authors and dates of comments"] = int(bool(package.threads[name]))
    content = without_parts(content)
    if not is_generated:
        return content
    formulas, content = content.count(b"</f>"), _OWN_CELLS.sub(b"", content)
    package.live_cells[name] = formulas - content.count(b"</f>")
    return _OWN_SET_UP.sub(b"", content)


def _is_generated(name: str, content: bytes, source: zipfile.ZipFile, is_a_schedule: bool) -> bool:
    if name in _TOLD_BY_A_NAME:
        return (OWN_PREFIX + _TOLD_BY_A_NAME[name]).encode() in source.read(_workbook_part(source))
    if name == POST_PLAN:
        return (OWN_PREFIX + "code").encode() in content
    # An earlier release let the user have a sheet of this name.
    if name == EVERYONE and CALC.encode() not in content and OWN_PREFIX.encode() not in content:
        return False
    return is_a_schedule and (name in REPORT_SHEETS or name.startswith(SQUAD_PREFIX))


def _workbook_features(source: zipfile.ZipFile, workbook: str, sheets: dict[str, str]) -> list[str]:
    links = _links(source, workbook).values()
    found = [f'the chart sheet "{sheets[to]}"' for kind, to in links if kind == "chartsheet" and to in sheets]
    found += [thing for mark, thing in _NOT_CARRIED.items() if any(mark in part for part in source.NameToInfo)]
    if re.search(rb'lockStructure="(1|true)"', source.read(workbook)):
        found.append("the protection of the workbook's structure")
    # LibreOffice stores each cell's font in its text as well, so only a second run shows a mix.
    strings = (source.read(part) for part in source.NameToInfo if part.endswith("sharedStrings.xml"))
    if any(re.search(rb"</(?:\w+:)?r><(?:\w+:)?r><(?:\w+:)?rPr", content) for content in strings):
        found.append("the mixed fonts within cells")
    return found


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


def _objects(source: zipfile.ZipFile, linked: list[_Link]) -> Counter[str]:
    found: Counter[str] = Counter()
    for kind, target in linked:
        if kind == "drawing":
            drawing = source.read(target)
            found.update({thing: len(re.findall(pattern, drawing)) for thing, pattern in _DRAWN.items()})
            found["shape or text box"] -= drawing.count(f">{HELP_TITLE}<".encode())
        elif kind in ("pivotTable", "oleObject", "ctrlProp"):
            found["pivot table" if kind == "pivotTable" else "embedded object"] += 1
    return found
