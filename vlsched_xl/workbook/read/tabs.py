"""Read what the scheduler typed on the squad tabs."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

from ...model.codes import parse_duty
from ...model.row import Row, days_off
from ...model.schedule import Schedule
from ...model.spelling import Value, name_key, quoted, some_of, text
from ...model.spelling.days import calendar_date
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
    TabColumns,
    tab_name,
)
from ..sheet import EMPTY, Book, Cell, Sheet, by_row
from ..stored.plan import Footprint, StoredPlan
from .additions import additions, uncarried
from .headings import HEADER_SEARCH_ROWS
from .log import Log, fits

# Where text goes that was typed over one of our formulas.
_REMARKS = "Remarks"


@dataclass(frozen=True)
class Edited:
    """A built workbook as it stands: the schedule, and the book without our generated sheets."""

    schedule: Schedule
    extras: Extras
    rest: Book
    notes: list[str]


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
        if (sheet := book.sheet(name)) in free and sheet:
            free.remove(sheet)
            extras.sheets[name] = additions(sheet, footprint, sheet.cells)
            lost += uncarried(sheet, is_generated=True, own_charts=footprint.charts)
    log.raise_problems()
    rest = replace(book, sheets=free, features=lost)
    return Edited(replace(issued, rows=reader.finish(), spellings=reader.spellings), extras, rest, log.notes)


def header_row(sheet: Sheet) -> int | None:
    """The row with ID, Name and dates, if the sheet has one."""
    rows = by_row({at: cell for at, cell in sheet.cells.items() if at[0] < HEADER_SEARCH_ROWS})
    headed = (row for row, cells in rows.items() if {"id", "name"} <= {name_key(c.value) for c in cells.values()})
    return next((row for row in headed if any(isinstance(cell.value, date) for cell in rows[row].values())), None)


def _renamed(sheets: Iterable[Sheet], rows: list[Row]) -> Sheet | None:
    ids = {row.id for row in rows}
    tabs = (sheet for sheet in sheets if header_row(sheet) is not None)
    return next((s for s in tabs if 2 * len(ids & {text(cell.value) for cell in s.cells.values()}) > len(ids)), None)


def _guard_extras(row: int, cells: dict[int, Cell], columns: TabColumns, headings: dict[int, Cell]) -> GuardExtras:
    ours = set(columns.all)
    own = {
        (text(headings.get(column, EMPTY).value), column): cell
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
        self.where: dict[str, tuple[str, str]] = {}  # of the ID and of the name

    def read(self, sheet: Sheet, squad: str, footprint: Footprint | None) -> None:
        header, rows = header_row(sheet), by_row(sheet.cells)
        if header is None:
            remedy = "Undo the change, or copy that row back from another squad's tab."
            self.log.fault(sheet.name, "the row with ID, Name and the dates is gone", remedy)
            return
        if not (columns := self._columns(sheet, header, rows[header])):
            return
        taken = {
            row
            for row, cells in rows.items()
            if row > header and self._guard(sheet, squad, row, cells, columns, rows[header])
        }
        loose = {at: cell for at, cell in sheet.cells.items() if at[0] not in taken}
        loose |= {(header, column): Cell(note=sheet[header, column].note) for column in columns.all}
        added = additions(sheet, footprint, loose, HEADER_ROW - header)
        added.cells |= {
            (HEADER_ROW, c): cell for c, cell in rows[header].items() if c not in columns.all and not cell.blank
        }
        added.widths = {c: band.size for c, band in sheet.columns.items() if band.size and c not in columns.all}
        self.extras.sheets[tab_name(squad)] = replace(added, columns=columns)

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

        def ours(title: str, otherwise: int) -> int:
            """The user may have a column of the same name; ours holds nothing of theirs."""
            theirs = Counter(at[1] for at, cell in sheet.cells.items() if not cell.blank and CALC not in cell.formula)
            headed = (column for column, cell in cells.items() if cell.value == title)
            return min(headed, key=theirs.__getitem__, default=otherwise)

        beyond = sheet.size[1]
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

    def _guard(
        self, sheet: Sheet, squad: str, row: int, cells: dict[int, Cell], columns: TabColumns, headings: dict[int, Cell]
    ) -> bool:
        """Read the row if it is a guard's."""
        where = sheet.where((row, columns.id))
        guard = self.log.read(sheet[row, columns.id], where, text) or ""
        typed = tuple(self.log.read(sheet[row, at], sheet.where((row, at)), self._typed) or "" for at in columns.days)
        planned = self.planned.get(name_key(guard))
        if not guard and any(map(parse_duty, typed)):
            self.log.fault(
                where, "this row has shifts but no ID, so it does not count", "Type an ID, or clear the row."
            )
        if not guard or not (planned or any(code.strip() for code in typed)):
            return False
        guard = planned.id if planned else guard
        if name_key(guard) in self.where:
            cause = f"the ID {quoted(guard)} is a duplicate of {self.where[name_key(guard)][0]}"
            self.log.fault(where, cause, "Give one of the rows its own ID, or delete it.")
            return True
        name = self.log.read(sheet[row, columns.name], sheet.where((row, columns.name)), text) or ""
        self.where[name_key(guard)] = where, sheet.where((row, columns.name))
        base = planned or Row(guard, squad, "", days_off(len(typed)), by_hand=True)
        entries = tuple(
            entry._replace(cell=code, note=sheet[row, column].note)
            for entry, code, column in zip(base.entries, typed, columns.days, strict=True)
        )
        self.rows[guard] = replace(base, squad=squad, name="" if name_key(name) == OPEN_LINE else name, entries=entries)
        for on, column in zip(self.issued.period.dates, columns.days, strict=True):
            if self.issued.codes.meanings:
                self.spellings[self.rows[guard].key, on] = text(sheet[row, column].value)
        self.extras.guards[guard] = _guard_extras(row, cells, columns, headings)
        return True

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
            cause = f"{quoted(row.name)} is a duplicate of the name in {self.where[name_key(other.id)][1]}"
            self.log.fault(
                self.where[name_key(row.id)][1],
                cause,
                "Type a call-in on the person's own row. If they are two people, add an initial to one.",
            )
