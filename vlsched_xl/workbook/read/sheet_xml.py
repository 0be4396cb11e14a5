"""Read what follows a worksheet's cells from its XML. openpyxl drops some of it, and refuses some that Excel writes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, tostring

from defusedxml.ElementTree import fromstring
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape

from ..layout import OWN_PREFIX
from ..parts import Area, ExcelTable, Filter, TableColumn, Validation

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_ROOT = re.compile(rb"<(?:\w+:)?worksheet\b[^>]*>")
_END_OF_CELLS = re.compile(rb"</(?:\w+:)?sheetData>|<(?:\w+:)?sheetData ?/>")
_READ_HERE = re.compile(
    rb"<((?:\w+:)?(?:autoFilter|dataValidations|tableParts|sheetProtection|conditionalFormatting|customSheetViews))\b"
    rb"(?:[^>]*/>|.*?</\1>)",
    re.DOTALL,
)
# By the tag that shows it, what a build cannot carry.
_NOT_CARRIED = {
    "sparklineGroup": "sparkline",
    "protectedRange": "range that may be edited",
    "scenario": "scenario",
    "customSheetView": "custom view",
    "colorFilter": "filter by colour",
    "slicer": "slicer",
    "timelineRef": "timeline",
    "picture": "background picture",
}
_OUR_FOOTER = "Page &P of &N"
# LibreOffice gives every sheet its name and page number.
_USUAL_TITLE = re.compile(r'&C(&"[^"]*"|&K\w{6}|&\d+)*(&A|\w+ &P)')


@dataclass
class SheetParts:
    validations: list[Validation] = field(default_factory=list)
    tables: list[ExcelTable] = field(default_factory=list)
    filter: Filter | None = None
    protection: dict[str, str] = field(default_factory=dict)
    features: Counter[str] = field(default_factory=Counter)


def _end_of_cells(content: bytes) -> int:
    found = _END_OF_CELLS.search(content, max(0, content.rfind(b"sheetData") - 20))
    return found.end() if found else len(content)


def without_parts(content: bytes) -> bytes:
    """The worksheet, less what `read_parts` reads."""
    cut = _end_of_cells(content)
    return content[:cut] + _READ_HERE.sub(b"", content[cut:])


def read_parts(content: bytes, tables: Sequence[bytes], is_generated: bool) -> SheetParts:
    """Of a worksheet and its tables. On a generated sheet they are only counted, as features that are lost."""
    root, cut = _ROOT.search(content), _end_of_cells(content)
    if not root or cut == len(content):
        return SheetParts()
    sheet = _plain(fromstring(root[0] + content[cut:]))
    table_roots = [_plain(fromstring(table)) for table in tables]
    found = SheetParts(validations=list(_validations(sheet)), tables=list(map(_table, table_roots)))
    tags = (element.tag for tree in (sheet, *table_roots) for element in tree.iter())
    found.features.update(_NOT_CARRIED[tag] for tag in tags if tag in _NOT_CARRIED)
    found.features["table's link to outside data"] = sum("tableType" in table.attrib for table in table_roots)
    if (element := sheet.find("autoFilter")) is not None and "ref" in element.attrib:
        found.filter = Filter(_area_of(element.attrib["ref"]), _criteria(element))
    if (element := sheet.find("sheetProtection")) is not None and element.get("sheet") in ("1", "true"):
        found.protection = dict(element.attrib)
    if is_generated:
        return SheetParts(features=found.features + _added_to_ours(sheet, found))
    found.features["conditional format"] = len(list(sheet.iter("cfRule")))
    found.features["print set-up"] = int(_is_set_up_for_print(sheet))
    return found


def _added_to_ours(sheet: Element, parts: SheetParts) -> Counter[str]:
    rules = list(sheet.iter("cfRule"))
    # Ours are all formulas, and stop at the first that is true; some programs do not keep the latter.
    stopping = any(rule.get("stopIfTrue") for rule in rules)
    added = [rule for rule in rules if rule.get("type") != "expression" or (stopping and not rule.get("stopIfTrue"))]
    return Counter(
        {
            "conditional format": len(added),
            "drop-down": sum(OWN_PREFIX not in "".join(rule.formulas) for rule in parts.validations),
            "table": len(parts.tables),
            "filter": int(parts.filter is not None),
            "protection": int(bool(parts.protection)),
        }
    )


def _is_set_up_for_print(sheet: Element) -> bool:
    titles = ["".join(part.itertext()) for part in sheet.iterfind("headerFooter/*")]
    own_titles = [title for title in titles if _OUR_FOOTER not in title and not _USUAL_TITLE.fullmatch(title)]
    scale = sheet.find("pageSetup[@scale]")
    is_scaled = scale is not None and scale.get("scale") != "100"
    return any(own_titles) or is_scaled or sheet.find("*/brk") is not None


def _plain(root: Element) -> Element:
    """Without namespaces, which differ between versions of Excel for the same things."""
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name: value for name, value in element.attrib.items() if not name.startswith("{")}
    return root


def _area_of(reference: str) -> Area:
    """Of `B2:C5`, `B2` or `B:C`."""
    left, top, right, bottom = range_boundaries(reference)
    return (top or 1) - 1, (left or 1) - 1, (bottom or _LAST_ROW) - 1, (right or _LAST_COLUMN) - 1


def _validations(sheet: Element) -> Iterator[Validation]:
    """Excel stores one that refers to another sheet as an extension, and reads it back in the plain form too."""
    for rule in sheet.iter("dataValidation"):
        attributes = dict(rule.attrib)
        cells = attributes.pop("sqref", None) or rule.findtext("sqref") or ""
        formulas = ["".join(part.itertext()).strip() for part in rule if part.tag.startswith("formula")]
        if cells:
            yield Validation(tuple(map(_area_of, cells.split())), attributes, tuple(formulas))


def _criteria(auto_filter: Element) -> str:
    """One by colour refers to a style by a number that will not hold."""
    kept = (
        c for c in auto_filter.iterfind("filterColumn") if c.find("colorFilter") is None and c.find("extLst") is None
    )
    return "".join(tostring(column, encoding="unicode").strip() for column in kept)


def _table(table: Element) -> ExcelTable:
    columns = []
    for column in table.iter("tableColumn"):
        formula = column.find("calculatedColumnFormula")
        is_array = formula is not None and formula.get("array") in ("1", "true")
        text = column.findtext("calculatedColumnFormula") or ""
        columns.append(TableColumn(unescape(column.get("name", "")), formula=text, is_array=is_array))
    auto_filter, style = table.find("autoFilter"), table.find("tableStyleInfo")
    return ExcelTable(
        name=table.get("displayName") or table.get("name") or "Table",
        area=_area_of(table.attrib["ref"]),
        columns=tuple(columns),
        has_headings=table.get("headerRowCount") != "0",
        has_totals=table.get("totalsRowCount", "0") != "0",
        criteria=None if auto_filter is None else _criteria(auto_filter),
        style=None if style is None else dict(style.attrib),
    )
