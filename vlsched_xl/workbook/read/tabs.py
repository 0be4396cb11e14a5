"""Read what the scheduler typed on the squad tabs."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from ...model.codes import parse_duty
from ...model.row import Row, days_off
from ...model.schedule import Schedule
from ...model.spelling.days import calendar_date
from ...model.spelling.values import Value, name_key, text
from ...model.spelling.wording import quoted, some_of
from ..layout import (
    CALC,
    CHECK_HEADING,
    CONTRACT_HEADING,
    HEADER_ROW,
    HOURS_HEADING,
    OPEN_LINE,
    PLAN,
    Extras,
    GuardExtras,
    SheetExtras,
    TabColumns,
    tab_name,
)
from ..sheet import EMPTY, Book, Cell, Sheet, by_row
from ..stored.plan import Footprint, StoredPlan
from .additions import additions, uncarried
from .headings import HEADER_SEARCH_ROWS
from .log import Log, Parse, fits

# Where text goes that was typed over one of our formulas.
_REMARKS = "Remarks"


@dataclass(frozen=True)
class Edited:
    """A built workbook as it stands: the schedule, and the book without our generated sheets."""

    schedule: Schedule
    extras: Extras
    rest: Book
    notes: list[str]


@dataclass(frozen=True)
class _Tab:
    sheet: Sheet
    squad: str
    header: int
    columns: TabColumns


class _Places(NamedTuple):
    """Of a guard's row, for messages."""

    id: str
    name: str


def read_edits(book: Book, stored: StoredPlan) -> Edited:
    """Take our generated sheets out of a book, and read what was typed on them."""
    log, extras, issued = Log(), Extras(), stored.schedule
    reader = _TabReader(issued, extras, log)
    free = [sheet for sheet in book.sheets if sheet.name not in (CALC, PLAN)]
    lost = list(book.features)
    tabs = {squad: book.sheet(tab_name(squad)) for squad in issued.squads()}
    for squad, rows in issued.squads().items():
        unclaimed = (sheet for sheet in free if sheet not in tabs.values())
        if sheet := tabs[squad] or _renamed(unclaimed, rows):
            free.remove(sheet)
            reader.read(sheet, squad, stored.footprints.get(tab_name(squad)))
            lost += uncarried(sheet, is_generated=True)
    for name, footprint in stored.footprints.items():
        if (sheet := book.sheet(name)) and sheet in free:
            free.remove(sheet)
            extras.sheets[name] = additions(sheet, footprint, sheet.cells)
            lost += uncarried(sheet, is_generated=True, own_charts=footprint.charts)
    log.raise_problems()
    rest = replace(book, sheets=free, features=lost)
    return Edited(replace(issued, rows=reader.finish(), spellings=reader.spellings), extras, rest, log.notes)


def header_row(sheet: Sheet) -> int | None:
    """The row with ID, Name and dates, if the sheet has one."""
    rows = by_row({(row, at): cell for (row, at), cell in sheet.cells.items() if row < HEADER_SEARCH_ROWS})
    for row, cells in rows.items():
        values = [cell.value for cell in cells.values()]
        if {"id", "name"} <= set(map(name_key, values)) and any(isinstance(value, date) for value in values):
            return row
    return None


def _renamed(sheets: Iterable[Sheet], rows: list[Row]) -> Sheet | None:
    """The tab that has most of these rows' IDs."""
    ids = {row.id for row in rows}
    tabs = (sheet for sheet in sheets if header_row(sheet) is not None)
    for sheet in tabs:
        found = ids & {text(cell.value) for cell in sheet.cells.values()}
        if 2 * len(found) > len(ids):
            return sheet
    return None


def _sheet_extras(tab: _Tab, guards_rows: Collection[int], footprint: Footprint | None) -> SheetExtras:
    """What the user added outside the guards' rows, placed as if the headings stood in their usual row."""
    sheet, ours = tab.sheet, tab.columns.all
    loose = {(row, column): cell for (row, column), cell in sheet.cells.items() if row not in guards_rows}
    loose |= {(tab.header, column): Cell(note=sheet[tab.header, column].note) for column in ours}
    added = additions(sheet, footprint, loose, down=HEADER_ROW - tab.header)
    for (row, column), cell in sorted(loose.items()):
        if row == tab.header and not cell.blank:
            added.cells[HEADER_ROW, column] = cell
    widths = {column: band.size for column, band in sheet.columns.items() if band.size and column not in ours}
    return replace(added, widths=widths, columns=tab.columns)


def _guard_extras(tab: _Tab, row: int, cells: dict[int, Cell]) -> GuardExtras:
    columns, ours = tab.columns, set(tab.columns.all)
    own = {
        (text(tab.sheet[tab.header, column].value), column): cell
        for column, cell in cells.items()
        if column not in ours and (not cell.blank or cell.note or cell.formula)
    }
    for column in sorted(ours - {columns.id, columns.name, *columns.days}):
        remark = cells.get(column, EMPTY)
        if isinstance(remark.value, str) and not remark.blank and not remark.formula:
            own[_REMARKS, column] = Cell(remark.value)
    notes = {place: cells.get(column, EMPTY).note for place, column in columns.places.items()}
    return GuardExtras(row=row, cells=own, notes={place: note for place, note in notes.items() if note})


class _TabReader:
    def __init__(self, issued: Schedule, extras: Extras, log: Log) -> None:
        self.issued, self.extras, self.log = issued, extras, log
        self.planned = {name_key(row.id): row for row in issued.rows}
        self.rows: dict[str, Row] = {}
        self.spellings: dict[tuple[str, date], str] = {}
        self.where: dict[str, _Places] = {}

    def read(self, sheet: Sheet, squad: str, footprint: Footprint | None) -> None:
        header, rows = header_row(sheet), by_row(sheet.cells)
        if header is None:
            remedy = "Undo the change, or copy that row back from another squad's tab."
            self.log.fault(sheet.name, "the row with ID, Name and the dates is gone", remedy)
            return
        if not (columns := self._columns(sheet, header, rows[header])):
            return
        tab, guards_rows = _Tab(sheet, squad, header, columns), set()
        for row, cells in rows.items():
            if row > header and self._guard(tab, row, cells):
                guards_rows.add(row)
        self.extras.sheets[tab_name(squad)] = _sheet_extras(tab, guards_rows, footprint)

    def _typed(self, value: Value) -> str:
        """A day cell's text as the live formulas see it."""
        if isinstance(value, timedelta) and not value.seconds:
            value = value.days
        return self.issued.codes.read(value if isinstance(value, str) else text(value))

    def _columns(self, sheet: Sheet, header: int, cells: dict[int, Cell]) -> TabColumns | None:
        named = {name_key(cell.value): column for column, cell in reversed(cells.items())}
        dated = {calendar_date(c.value): at for at, c in reversed(cells.items()) if fits(calendar_date, c.value)}
        days = self.issued.period.dates
        if missing := [day for day in days if day not in dated]:
            remedy = "Put the date back. To change the period, use Start date and Period days on Settings, or --next."
            self.log.fault(
                sheet.where((header, named["name"])), f"no column in this row is headed {missing[0]}", remedy
            )
            return None

        theirs = Counter(at for (_, at), cell in sheet.cells.items() if not cell.blank and CALC not in cell.formula)

        def ours(title: str, otherwise: int) -> int:
            """The user may have a column of the same name; ours holds nothing of theirs."""
            headed = (column for column, cell in cells.items() if cell.value == title)
            return min(headed, key=theirs.__getitem__, default=otherwise)

        beyond = sheet.size.columns
        hours = ours(HOURS_HEADING, beyond)
        check = ours(CHECK_HEADING, max(beyond, hours + 1))
        return TabColumns(
            id=named["id"],
            name=named["name"],
            days=tuple(dated[day] for day in days),
            hours=hours,
            check=check,
            contract=ours(CONTRACT_HEADING, max(beyond, hours + 1, check + 1)) if self.issued.has_own_days else None,
        )

    def _guard(self, tab: _Tab, row: int, cells: dict[int, Cell]) -> bool:
        """Read the row if it is a guard's."""
        sheet, columns = tab.sheet, tab.columns

        def read(column: int, parse: Parse[str]) -> str:
            return self.log.read(sheet[row, column], sheet.where((row, column)), parse) or ""

        where = _Places(id=sheet.where((row, columns.id)), name=sheet.where((row, columns.name)))
        guard = read(columns.id, text)
        typed = [read(column, self._typed) for column in columns.days]
        if not guard:
            if any(map(parse_duty, typed)):
                cause = "this row has shifts but no ID, so it does not count"
                self.log.fault(where.id, cause, "Type an ID, or clear the row.")
            return False
        base = self.planned.get(name_key(guard))
        if not base and not any(map(str.strip, typed)):
            return False
        base = base or Row(guard, tab.squad, "", days_off(len(typed)), by_hand=True)
        if first := self.where.get(name_key(base.id)):
            cause = f"the ID {quoted(base.id)} is a duplicate of {first.id}"
            self.log.fault(where.id, cause, "Give one of the rows its own ID, or delete it.")
            return True
        self.where[name_key(base.id)] = where
        self._take(tab, row, base, read(columns.name, text), typed)
        self.extras.guards[base.id] = _guard_extras(tab, row, cells)
        return True

    def _take(self, tab: _Tab, row: int, base: Row, name: str, typed: list[str]) -> None:
        days = [tab.sheet[row, column] for column in tab.columns.days]
        entries = tuple(
            entry._replace(cell=code, note=cell.note)
            for entry, code, cell in zip(base.entries, typed, days, strict=True)
        )
        taken = replace(base, squad=tab.squad, name="" if name_key(name) == OPEN_LINE else name, entries=entries)
        self.rows[taken.id] = taken
        if self.issued.codes.meanings:
            for on, cell in zip(self.issued.period.dates, days, strict=True):
                self.spellings[taken.key, on] = text(cell.value)

    def finish(self) -> tuple[Row, ...]:
        """The rows in the order of the tabs. A deleted row comes back blank, so that it still counts as absent."""
        by_name: dict[str, Row] = {}
        for row in [row for row in self.rows.values() if row.name]:
            other = by_name.setdefault(name_key(row.name), row)
            if other is not row:
                self._settle_duplicate(row, other, by_name)
        self.log.raise_problems()
        gone = [row for row in self.issued.rows if row.id not in self.rows and row.stint]
        if gone:
            who = some_of([row.id for row in gone])
            self.log.notes.append(
                f"The rows of {who} were deleted. They count as absent, and a build puts them back blank."
            )
        cleared = dict.fromkeys(range(self.issued.period.days), "")
        blank = (replace(row, name="" if row.key in by_name else row.name).with_cells(cleared) for row in gone)
        return (*self.rows.values(), *blank)

    def _had_this_name(self, row: Row) -> bool:
        was = self.planned.get(name_key(row.id))
        return was is not None and was.key == row.key

    def _settle_duplicate(self, row: Row, other: Row, by_name: dict[str, Row]) -> None:
        """A name typed on a second row moves that person there."""
        left, taken = (row, other) if self._had_this_name(row) else (other, row)
        if self._had_this_name(left) and taken.stint:
            self.rows[left.id] = replace(left, name="")
            by_name[row.key] = taken
            self.log.notes.append(f"{row.name} was typed on another row, so the line {left.id} is open now.")
        else:
            cause = f"{quoted(row.name)} is a duplicate of the name in {self.where[name_key(other.id)].name}"
            self.log.fault(
                self.where[name_key(row.id)].name,
                cause,
                "Type a call-in on the person's own row. If they are two people, add an initial to one.",
            )
