"""The layer that all input sheets share: find a table by its headings, read cells, collect problems."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeVar

from ...model.errors import InputError, Problem, Unreadable, nearest
from ...model.spelling import Value, folded, quoted, some_of, text
from ...model.spelling.days import calendar_date
from ..layout import COLUMNS, DATE_COLUMNS, KEY_COLUMNS, TablePlace
from ..sheet import EMPTY, Cell, Sheet

T = TypeVar("T")
D = TypeVar("D")
Parse = Callable[[Value], T]

HEADER_SEARCH_ROWS = 60
_TOTAL = re.compile(
    r"(grand |daily |weekly |week )?(totals?|sum|summe|gesamt|suma|somme|average|avg|mean|peak|max)\b.{0,20}"
)
_NOTE = re.compile(r"[*#].*|(notes?|remarks?|comments?|source|nb|n\.b\.|hinweis|nota|remarque)\b.*|(\S+ ){4,}\S+")


@dataclass
class Log:
    """Every problem and remark of one reading, so that the user sees them all at once."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    rounded: list[str] = field(default_factory=list)

    def remarks(self) -> list[str]:
        """The notes, each once."""
        remarks = list(dict.fromkeys(self.notes))
        if self.rounded:
            remarks.append(f"Fractions were rounded up to whole people: {some_of(self.rounded, most=3)}.")
        return remarks

    def fault(self, where: str, cause: str, remedy: str) -> None:
        self.problems.append(Problem(where, cause, remedy))

    @contextmanager
    def at(self, where: str) -> Iterator[None]:
        try:
            yield
        except Unreadable as error:
            self.problems.append(error.at(where))

    def read(self, cell: Cell, where: str, parse: Parse[T]) -> T | None:
        with self.at(where):
            return parse(value_of(cell))
        return None

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))


def value_of(cell: Cell) -> Value:
    if cell.unstored:
        raise Unreadable(
            f"the formula {quoted(cell.formula)} has no stored value",
            "Open the file in Excel or LibreOffice, let it calculate and save it; or type the value.",
        )
    return cell.value


@lru_cache(maxsize=20_000, typed=True)
def fits(parse: Parse[T], value: Value) -> bool:
    with suppress(Unreadable):
        return parse(value) is not None
    return False


def heading(value: Value) -> str:
    """A heading without its case, punctuation or a unit in brackets."""
    return re.sub(r"\s*[(\[].*|[:?*.]", "", folded(value)).replace("_", " ").strip()


def is_total(value: Value) -> bool:
    return isinstance(value, str) and bool(_TOTAL.fullmatch(heading(value)))


def is_note(value: Value) -> bool:
    return isinstance(value, str) and bool(_NOTE.fullmatch(folded(value)))


def by_row(cells: Mapping[tuple[int, int], Cell]) -> dict[int, dict[int, Cell]]:
    rows: dict[int, dict[int, Cell]] = defaultdict(dict)
    for (row, column), cell in sorted(cells.items(), key=lambda item: item[0]):
        rows[row][column] = cell
    return dict(rows)


def find_table(sheet: Sheet, kind: str) -> TablePlace | None:
    """The row with most of this kind's headings. A heading's own name beats another word for it."""
    best: TablePlace | None = None
    for row, cells in list(by_row(sheet.filled()).items())[:HEADER_SEARCH_ROWS]:
        headings = {heading(cell.value): column for column, cell in reversed(cells.items())}
        columns: dict[str, int] = {}
        for name, others in COLUMNS[kind].items():
            found = [headings[word] for word in (name.lower(), *others.split("|")) if word and word in headings]
            if found:
                columns[name] = found[0]
        if set(KEY_COLUMNS[kind]) <= set(columns) and (not best or len(columns) > len(best.columns)):
            best = TablePlace(row, columns)
    return best


@dataclass(frozen=True)
class Record:
    """One row of a table."""

    table: "Table"
    row: int
    cells: Mapping[int, Cell]

    def cell(self, name: str) -> Cell:
        return self.cells.get(self.table.place.columns.get(name, -1), EMPTY)

    def where(self, name: str) -> str:
        columns = self.table.place.columns
        return self.table.sheet.where((self.row, columns.get(name, max(columns.values()) + 1)))

    def optional(self, name: str, parse: Parse[T], default: D) -> T | D:
        """The default for a blank cell, and for one that cannot be read, which is logged."""
        found = None if self.cell(name).blank else self.table.log.read(self.cell(name), self.where(name), parse)
        return default if found is None else found

    def required(self, name: str, parse: Parse[T]) -> T | None:
        if self.cell(name).blank:
            self.table.log.fault(self.where(name), f"{name} is blank", "Fill it in, or delete the row.")
            return None
        return self.table.log.read(self.cell(name), self.where(name), parse)


class Table:
    def __init__(self, sheet: Sheet, kind: str, place: TablePlace, log: Log) -> None:
        self.sheet, self.place, self.log = sheet, place, log
        rows, ours = by_row(sheet.filled()), set(place.columns.values())
        # By column, the other headings.
        headings = {at[1]: cell for at, cell in sheet.cells.items() if at[0] == place.header and not cell.blank}
        self.unread = {column: text(cell.value) for column, cell in sorted(headings.items()) if column not in ours}
        self._check_headings(kind)
        self.records = []
        for row, cells in rows.items():
            values = {text(cell.value): cell.value for column, cell in cells.items() if column in ours}
            first = next(iter(values.values()), None)
            if row <= place.header or not values or cells == rows.get(place.header):
                continue
            remark = len(values) == 1 and is_note(first) and (row - 1 not in rows or len(KEY_COLUMNS[kind]) > 1)
            if remark or heading(first) in ("total", "totals", "grand total", "sum"):
                log.notes.append(f"{sheet.where((row, min(cells)))}: {quoted(first)} was skipped as a note or total.")
            else:
                self.records.append(Record(self, row, cells))

    def _check_headings(self, kind: str) -> None:
        """A misspelt or repeated heading would otherwise drop its column in silence."""
        absent = [name for name in COLUMNS[kind] if name not in self.place.columns]
        for column, title in self.unread.items():
            missing = [name for name in absent if name not in DATE_COLUMNS or self._holds_dates(column)]
            where = self.sheet.where((self.place.header, column))
            if heading(title) in map(str.lower, self.place.columns):
                self.log.fault(where, f"the heading {quoted(title)} comes twice", "Rename it, or use more rows.")
            elif meant := nearest(title, missing, 0.74):
                self.log.fault(where, f"{quoted(title)} is not a known heading", f'Did you mean "{meant}"? Rename it.')

    def _holds_dates(self, column: int) -> bool:
        below = (cell for (row, at), cell in self.sheet.cells.items() if at == column and row > self.place.header)
        return any(not isinstance(cell.value, int | float) and fits(calendar_date, cell.value) for cell in below)

    def note_unread(self) -> None:
        if self.unread and self.records:
            titles = ", ".join(map(quoted, self.unread.values()))
            self.log.notes.append(f"{self.sheet.name}: these columns are kept, but have no effect: {titles}.")

    def values(self, *names: str) -> list[Value]:
        return [record.cell(name).value for record in self.records for name in names]
