"""Excel tables, kept in step with their cells. Excel repairs a file in which the two differ."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

from ...model.spelling.values import Value, text
from ..layout import Kept
from ..parts import ExcelTable, Position, TableColumn, overlap
from ..references import Rewrite, all_rewritten, bare_name, column_reference, renaming_table, rewritten
from ..sheet import Sheet, area_address

_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SUBTOTALS = {
    101: "average", 102: "countNums", 103: "count", 104: "max", 105: "min", 107: "stdDev", 109: "sum", 110: "var",
}  # fmt: skip
_LONGEST_HEADING = 255


def in_step(kept: Kept) -> tuple[Kept, list[Rewrite]]:
    """Give each table its own name, and its heading cells for columns. Also returns what formulas must follow."""
    taken = {bare_name(name) for name in kept.defined_names}
    rewrites: list[Rewrite] = []

    def mended(sheet: Sheet) -> Sheet:
        if not sheet.tables:
            return sheet
        sheet = _with_free_names(sheet.copy(), taken)
        sheet.tables = [_with_its_headings(sheet, table, rewrites) for table in sheet.tables]
        sheet.merges = [area for area in sheet.merges if not any(overlap(area, t.area) for t in sheet.tables)]
        if sheet.filter and any(overlap(sheet.filter.area, table.area) for table in sheet.tables):
            sheet.filter = None  # the table has its own
        return sheet

    inputs = {kind: mended(sheet) for kind, sheet in kept.inputs.items()}
    kept = replace(kept, inputs=inputs, others=[mended(sheet) for sheet in kept.others])
    for rewrite in rewrites:
        kept = all_rewritten(kept, rewrite)
    return kept, rewrites


def _numbered(name: str, taken: Collection[str], joint: str = "") -> str:
    options = (f"{name}{joint}{number}" if number > 1 else name for number in count(1))
    return next(option for option in options if option.lower() not in taken)


def _with_free_names(sheet: Sheet, taken: set[str]) -> Sheet:
    """Sheets from two files may bring the same name. Formulas on a table's own sheet mean that one."""
    for place, table in enumerate(list(sheet.tables)):
        name = _numbered(table.name, taken, "_")
        taken.add(name.lower())
        if name != table.name:
            sheet = rewritten(sheet, renaming_table(table.name, name, {}))
            sheet.tables[place] = replace(sheet.tables[place], name=name)
    return sheet


def _with_its_headings(sheet: Sheet, table: ExcelTable, rewrites: list[Rewrite]) -> ExcelTable:
    top, left, bottom, right = table.area
    columns: list[TableColumn] = []
    for at in range(left, right + 1):
        old = table.columns[at - left] if at - left < len(table.columns) else TableColumn(f"Column{at - left + 1}")
        typed = _as_text(sheet[top, at].value) if table.has_headings else ""
        name = _numbered(typed[:_LONGEST_HEADING] or old.name, {column.name.lower() for column in columns})
        columns.append(replace(old, name=name))
        if table.has_headings:
            sheet.cells[top, at] = replace(sheet[top, at], value=name, formula="", array="")
        if table.has_totals:
            _make_a_label(sheet, (bottom, at))
    renamed = {old.name: new.name for old, new in zip(table.columns, columns, strict=False) if old.name != new.name}
    if renamed:
        rewrites.append(renaming_table(table.name, table.name, renamed))
    least_rows = 1 + table.has_headings + table.has_totals
    return replace(table, columns=tuple(columns)).down_to(max(bottom, top + least_rows - 1))


def _as_text(value: Value) -> str:
    """Text keeps its spaces."""
    return value if isinstance(value, str) else text(value)


def _make_a_label(sheet: Sheet, position: Position) -> None:
    """A cell of a total row is a formula or text."""
    total = sheet[position]
    if not total.formula and total.value is not None:
        sheet.cells[position] = replace(total, value=_as_text(total.value))


def _escaped(words: str) -> str:
    words = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", words)
    return re.sub("[\0-\x1f]", lambda control: f"_x{ord(control[0]):04x}_", words)


def table_xml(table: ExcelTable, sheet: Sheet) -> str:
    """Its part of the package, with `{id}` for its number."""
    top, left, bottom, right = table.area
    root = Element("table", xmlns=_NAMESPACE, id="{id}", name=table.name, displayName=table.name)
    root.set("ref", area_address(table.area))
    if not table.has_headings:
        root.set("headerRowCount", "0")
    root.attrib |= {"totalsRowCount": "1"} if table.has_totals else {"totalsRowShown": "0"}
    if table.criteria is not None and table.has_headings:
        filtered = area_address((top, left, bottom - table.has_totals, right))
        root.append(fromstring(f'<autoFilter ref="{filtered}">{table.criteria}</autoFilter>'))
    SubElement(root, "tableColumns", count=str(len(table.columns))).extend(_columns(table, sheet))
    if table.style is not None:
        SubElement(root, "tableStyleInfo", dict(table.style))
    return _DECLARATION + tostring(root, encoding="unicode")


def _columns(table: ExcelTable, sheet: Sheet) -> Iterator[Element]:
    _, left, bottom, _ = table.area
    for number, column in enumerate(table.columns, 1):
        element = Element("tableColumn", id=str(number), name=_escaped(column.name))
        if column.formula:
            _add_formula(element, "calculatedColumnFormula", column.formula, is_array=column.is_array)
        total = sheet[bottom, left + number - 1]
        if table.has_totals and total.formula:
            element.set("totalsRowFunction", _total_function(total.formula, table, column))
            if element.get("totalsRowFunction") == "custom":
                _add_formula(element, "totalsRowFormula", total.formula.removeprefix("="), is_array=bool(total.array))
        elif table.has_totals and total.value:
            element.set("totalsRowLabel", _escaped(str(total.value)))
        yield element


def _add_formula(column: Element, tag: str, formula: str, *, is_array: bool) -> None:
    SubElement(column, tag, {"array": "1"} if is_array else {}).text = formula


def _total_function(formula: str, table: ExcelTable, column: TableColumn) -> str:
    own = re.escape(column_reference(column.name))
    match = re.fullmatch(
        rf"=SUBTOTAL\((\d+), ?(?:{re.escape(table.name)})?(?:{own}|\[{own}\])\)", formula, re.IGNORECASE
    )
    return _SUBTOTALS.get(int(match[1]), "custom") if match else "custom"
