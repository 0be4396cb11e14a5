"""What the user's formulas refer to, and how they follow a sheet, a table or a column that is renamed."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from .layout import Kept
from .sheet import Sheet

Rewrite = Callable[[str], str]

_IN_BRACKETS = r"(?:'.|[^\[\]'])*"
_TOKEN = re.compile(
    r'"(?:[^"]|"")*"|#[A-Z/0]+[!?]?'
    r"|(?P<sheet>'(?:[^']|'')+'|\[[^\[\]]+\][\w.]*|(?:(?![A-Z]{1,3}[0-9]+:)[\w.]+:)?[\w.]+)!"
    rf"|(?P<table>[\w.\\]*)\[(?P<columns>(?:'.|[^\[\]']|\[{_IN_BRACKETS}\])*)\]"
    r"|[\w.]+\(|(?P<name>[\w.\\]+)",
    re.DOTALL,
)
_READS_TEXT = re.compile(r"\b(INDIRECT|HYPERLINK)\(", re.IGNORECASE)
_SHEET_IN_TEXT = re.compile(r"(?P<sheet>'(?:[^']|'')+'|[\w.]+)!")
_COLUMN = re.compile(rf"\[({_IN_BRACKETS})\]", re.DOTALL)


def sheet_reference(name: str) -> str:
    """What stands before a cell's address."""
    return "'" + name.replace("'", "''") + "'!"


def _sheet_name(token: str) -> str:
    return token[1:-1].replace("''", "'") if token.startswith("'") else token


def first_sheet_in(formula: str) -> str | None:
    """None where a spreadsheet has put an error in its place, as it does when a sheet is deleted."""
    token = next((token for token in _TOKEN.finditer(formula) if token["sheet"] or token[0].startswith("#")), None)
    return _sheet_name(token["sheet"]) if token and token["sheet"] else None


def _column_name(escaped: str) -> str:
    return re.sub("'(.)", r"\1", escaped.removeprefix("@"), flags=re.DOTALL)


def column_reference(name: str) -> str:
    """A table's column, in its brackets."""
    return "[" + re.sub(r"([\[\]#'@])", r"'\1", name) + "]"


def _columns_in(specifier: str) -> Iterator[str]:
    """Of `Monday`, or of `[#This Row],[Monday]:[Friday]`."""
    for escaped in _COLUMN.findall(specifier) if specifier.lstrip("@ ").startswith("[") else [specifier]:
        if escaped.strip("@") and not escaped.startswith("#"):
            yield _column_name(escaped)


def points_outside(formula: str, names: Collection[str] = ()) -> bool:
    """Whether it refers to another workbook, or to one of these names, which are in lower case."""
    tokens = _TOKEN.finditer(formula)
    return any("[" in (token["sheet"] or "") or (token["name"] or "").lower() in names for token in tokens)


@dataclass(frozen=True)
class Targets:
    """What a workbook will have for formulas to refer to, in lower case."""

    sheets: Collection[str]
    # The columns of each table.
    tables: Mapping[str, Collection[str]]
    # Defined names and tables that it will not have.
    lost_names: Collection[str]

    def are_missed_by(self, formula: str) -> bool:
        """Whether the formula refers to anything else."""
        return points_outside(formula, self.lost_names) or any(map(self._is_missed_by, _TOKEN.finditer(formula)))

    def _is_missed_by(self, token: re.Match[str]) -> bool:
        if token["sheet"]:
            return any(name not in self.sheets for name in _sheet_name(token["sheet"]).lower().split(":"))
        if token["table"]:
            known = self.tables.get(token["table"].lower())
            return known is None or any(name.lower() not in known for name in _columns_in(token["columns"]))
        return False


def renaming_sheets(new_names: Mapping[str, str]) -> Rewrite:
    """Text in quotes is left alone, unless the formula turns text into references."""
    by_key = {old.lower(): new for old, new in new_names.items()}

    def renamed(token: re.Match[str]) -> str:
        if token[0].startswith('"') and _READS_TEXT.search(token.string):
            return f'"{_SHEET_IN_TEXT.sub(renamed, token[0][1:-1])}"'
        # Two names stand for all the sheets from one to the other.
        names = _sheet_name(token["sheet"] or "").split(":")
        new = [by_key.get(name.lower(), name) for name in names]
        return token[0] if new == names else sheet_reference(":".join(new))

    return lambda formula: _TOKEN.sub(renamed, formula)


def renaming_table(old: str, new: str, new_columns: Mapping[str, str]) -> Rewrite:
    """Follows a table, some of its columns, or both."""
    by_key = {was.lower(): now for was, now in new_columns.items()}

    def column(bracketed: re.Match[str]) -> str:
        now = by_key.get(_column_name(bracketed[1]).lower())
        return column_reference(now) if now else bracketed[0]

    def renamed(token: re.Match[str]) -> str:
        if (token["name"] or "").lower() == old.lower():
            return new
        if (token["table"] or "").lower() != old.lower():
            return token[0]
        return new + _COLUMN.sub(column, token[0][len(token["table"]) :])

    return lambda formula: _TOKEN.sub(renamed, formula)


def rewritten(sheet: Sheet, rewrite: Rewrite) -> Sheet:
    """With all its formulas changed: those of cells, drop-downs and tables, and the places that links lead to."""
    found = sheet.copy()
    for position, cell in sheet.cells.items():
        if cell.formula:
            found.cells[position] = cell = replace(cell, formula=rewrite(cell.formula))
        if cell.link and not cell.link.target:
            found.cells[position] = replace(cell, link=replace(cell.link, place=rewrite(cell.link.place)))
    found.validations = [replace(rule, formulas=tuple(map(rewrite, rule.formulas))) for rule in sheet.validations]
    found.tables = [
        replace(table, columns=tuple(replace(column, formula=rewrite(column.formula)) for column in table.columns))
        for table in sheet.tables
    ]
    return found


def rewritten_names(defined_names: Mapping[str, str], rewrite: Rewrite) -> dict[str, str]:
    """A name that holds on one sheet alone begins with that sheet, so it is rewritten too."""
    return {rewrite(name): rewrite(target) for name, target in defined_names.items()}


def all_rewritten(kept: Kept, rewrite: Rewrite) -> Kept:
    """Like `rewritten`, for every sheet and defined name."""
    return replace(
        kept,
        inputs={kind: rewritten(sheet, rewrite) for kind, sheet in kept.inputs.items()},
        others=[rewritten(sheet, rewrite) for sheet in kept.others],
        defined_names=rewritten_names(kept.defined_names, rewrite),
    )


def following_sheets(kept: Kept, new_names: Mapping[str, str]) -> Kept:
    """With its formulas pointing at these sheets under their new names."""
    return all_rewritten(kept, renaming_sheets(new_names)) if new_names else kept


def names_using(defined_names: Mapping[str, str], test: Callable[[str, set[str]], bool]) -> set[str]:
    """In lower case, the names whose formulas pass a test that may ask for those found so far."""
    found: set[str] = set()
    while True:
        now = {bare_name(name) for name, target in defined_names.items() if test(target, found)}
        if now <= found:
            return found
        found |= now


def bare_name(name: str) -> str:
    """A defined name in lower case, without the sheet that it may belong to."""
    return name.rpartition("!")[2].lower()
