"""Find what Excel would repair in a workbook, or would be left pointing nowhere. Uses none of the product's code."""

import html
import io
import posixpath
import re
import zipfile
from collections import Counter
from itertools import combinations
from xml.etree.ElementTree import fromstring
from xml.parsers.expat import ParserCreate

from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.escape import unescape

SUBTOTALS = {
    "average": 101,
    "countNums": 102,
    "count": 103,
    "max": 104,
    "min": 105,
    "stdDev": 107,
    "sum": 109,
    "var": 110,
}
# The order that the format demands of a worksheet's parts.
ORDER = (
    "sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetProtection", "autoFilter",
    "mergeCells", "conditionalFormatting", "dataValidations", "hyperlinks", "printOptions", "pageMargins", "pageSetup",
    "headerFooter", "rowBreaks", "colBreaks", "ignoredErrors", "drawing", "legacyDrawing", "tableParts", "extLst",
)  # fmt: skip
FORMULA = re.compile(
    r"<(?:f|formula[12]?|calculatedColumnFormula|totalsRowFormula|definedName)(?: [^>]*)?(?<!/)>([^<]+)<"
)
LONGEST_FORMULA = 8192


def faults_in(data):
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = {name: package.read(name).decode() for name in package.namelist() if name.endswith((".xml", ".rels"))}
        book = Book(parts, set(package.namelist()))
    return [*book.in_the_package(), *book.in_the_sheets(), *book.in_the_tables(), *book.in_the_formulas()]


def overlap(one, other):
    a, b = range_boundaries(one), range_boundaries(other)
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


class Book:
    def __init__(self, parts, names):
        self.parts, self.names = parts, names
        for content in parts.values():
            ParserCreate().Parse(content, True)
        workbook, links = fromstring(parts["xl/workbook.xml"]), self.links("xl/workbook.xml")
        self.sheets = {s.get("name"): links[self.link_id(s)] for s in workbook.iterfind(".//{*}sheet")}
        self.defined = [(n.get("name").lower(), n.get("localSheetId")) for n in workbook.iterfind(".//{*}definedName")]
        # Each sheet without its cells, which are too many to parse.
        self.outlines = {
            name: fromstring(parts[part].partition("<sheetData")[0] + "<sheetData/>" + self.tail(parts[part]))
            for name, part in self.sheets.items()
        }
        self.tables = [
            (name, fromstring(parts[self.links(self.sheets[name])[self.link_id(part)]]))
            for name, outline in self.outlines.items()
            for part in outline.iterfind(".//{*}tablePart")
        ]

    @staticmethod
    def tail(content):
        return content.rpartition("</sheetData>" if "</sheetData>" in content else "<sheetData/>")[2]

    @staticmethod
    def link_id(element):
        return next((value for key, value in element.attrib.items() if key.endswith("}id")), None)

    def links(self, part):
        folder, name = posixpath.split(part)
        content = self.parts.get(posixpath.join(folder, "_rels", f"{name}.rels"))
        return {
            link.get("Id"): None
            if link.get("TargetMode") == "External"
            else posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:]
            for link in (fromstring(content) if content else ())
        }

    def cell(self, sheet, column, row):
        """Its formula, and its text if it holds text."""
        address = f"{get_column_letter(column)}{row}"
        found = re.search(rf'<c r="{address}"[^>]*?(/>|>.*?</c>)', self.parts[self.sheets[sheet]], re.DOTALL)
        cell = fromstring(found[0] if found else "<c/>")
        if cell.get("t") == "s":
            entry = fromstring(self.parts["xl/sharedStrings.xml"])[int(cell.findtext("v"))]
            return None, unescape("".join(entry.itertext()))
        return cell.findtext("f"), unescape("".join(cell.itertext())) if cell.get("t") == "inlineStr" else None

    def in_the_package(self):
        for part in self.parts:
            yield from (f"{part} links to {to}" for to in self.links(part).values() if to and to not in self.names)
        yield from (f"the name {name} twice" for name, count in Counter(self.defined).items() if count > 1)
        if len({name.lower() for name in self.sheets}) < len(self.sheets) or max(map(len, self.sheets)) > 31:
            yield "the sheets' names"
        for part in (part for part in self.parts if "sharedStrings" in part or "comments" in part):
            if re.search("(?<!_x005F)_x000D_|linkid=870924", self.parts[part]):
                yield f"{part} has a carriage return or Excel's notice"

    def in_the_sheets(self):
        for name, outline in self.outlines.items():
            order = [ORDER.index(element.tag.rpartition("}")[2]) for element in outline]
            if order != sorted(order):
                yield f"{name}: parts out of order"
            links = self.links(self.sheets[name])
            used = filter(None, map(self.link_id, outline.iter()))
            yield from (f"{name}: no link {link}" for link in used if link not in links)
            for link in outline.iterfind(".//{*}hyperlink"):
                if not self.link_id(link) and not link.get("location"):
                    yield f"{name}: the link in {link.get('ref')} leads nowhere"
            rules = outline.findall(".//{*}dataValidation")
            for one, other in combinations([rule.get("sqref").split() for rule in rules], 2):
                if any(overlap(a, b) for a in one for b in other):
                    yield f"{name}: two validations for {one}"
            for listed in (rule.findtext("{*}formula1") or "" for rule in rules):
                if listed.startswith('"') and len(listed) > 257:
                    yield f"{name}: a list of over 255 characters"

    def in_the_tables(self):
        names = [table.get("displayName").lower() for _, table in self.tables] + sorted({n for n, _ in self.defined})
        yield from (f"the table name {name} twice" for name, count in Counter(names).items() if count > 1)
        if len({table.get("id") for _, table in self.tables}) < len(self.tables):
            yield "two tables with one number"
        for sheet, table in self.tables:
            outline, area = self.outlines[sheet], table.get("ref")
            others = [other.get("ref") for on, other in self.tables if on == sheet and other is not table]
            others += [e.get("ref") for e in (*outline.iterfind(".//{*}mergeCell"), *outline.iterfind("{*}autoFilter"))]
            yield from (f"{sheet}: the table {area} overlaps {other}" for other in others if overlap(area, other))
            yield from (f"{sheet}, table {area}: {fault}" for fault in self.in_a_table(sheet, table))

    def in_a_table(self, sheet, table):
        left, top, right, bottom = range_boundaries(table.get("ref"))
        columns = table.findall(".//{*}tableColumn")
        names = [unescape(column.get("name")) for column in columns]
        has_headings, has_totals = table.get("headerRowCount") != "0", table.get("totalsRowCount") == "1"
        if len({name.lower() for name in names}) != right - left + 1:
            yield "its columns are not one for each of its cells"
        if bottom - top < has_headings + has_totals:
            yield "no row of data"
        if any("xfId" in key for element in table.iter() for key in element.attrib):
            yield "a style by its old number"
        filtered = table.find("{*}autoFilter")
        if filtered is not None and range_boundaries(filtered.get("ref")) != (left, top, right, bottom - has_totals):
            yield "its filter has another range"
        for at, (column, name) in enumerate(zip(columns, names, strict=True), left):
            if has_headings and self.cell(sheet, at, top) != (None, name):
                yield f"the column {name!r} is headed {self.cell(sheet, at, top)}"
            formula, label = self.cell(sheet, at, bottom) if has_totals else (None, None)
            function = column.get("totalsRowFunction")
            if function == "custom":
                agrees = formula == column.findtext("{*}totalsRowFormula")
            else:
                agrees = (formula or "").startswith(f"SUBTOTAL({SUBTOTALS[function]},") if function else not formula
            if not agrees or (label or "") != unescape(column.get("totalsRowLabel", "")):
                yield f"the total of {name!r} differs from its cell"

    def in_the_formulas(self):
        found = {formula for content in self.parts.values() for formula in FORMULA.findall(content)}
        yield from (f"too long: {f[:40]}" for f in found if len(f) > LONGEST_FORMULA < len(html.unescape(f)))
        # Addresses make most formulas differ, and do not matter here.
        code = html.unescape("\0".join(formula for formula in found if "!" in formula or "[" in formula))
        code = re.sub(r'"[^"\0]*"|#[A-Z/0]+!', "", code)
        sheets = {name.lower() for name in self.sheets}
        for name in set(re.findall(r"('(?:[^'\0]|'')+'|(?<![\w.\]])(?:\[\d+\])?[\w.]*)!", code)):
            if any(part not in sheets for part in name.strip("'").replace("''", "'").lower().split(":")):
                yield f"a formula refers to {name}"
        columns = {
            table.get("displayName").lower(): {
                unescape(c.get("name")).lower() for c in table.iterfind(".//{*}tableColumn")
            }
            for _, table in self.tables
        }
        for table, inside in set(
            re.findall(r"(\w+)(\[(?:'.|[^\[\]]|\[(?:'.|[^\]])*\])*\])", code) if "[" in code else ()
        ):
            used = {
                re.sub("'(.)", r"\1", c).lower() for c in re.findall(r"\[((?:'.|[^\[\]#])(?:'.|[^\[\]])*)\]", inside)
            }
            if table.lower() not in columns or not used <= columns[table.lower()]:
                yield f"a formula refers to {table}{inside}"
