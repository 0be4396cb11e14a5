"""Read what the scheduler typed on the squad tabs."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from ...model.codes import parse_duty
from ...model.errors import refuse
from ...model.row import Row, days_off
from ...model.schedule import Schedule
from ...model.spelling.nobody import is_nobody, tells_of_an_absence
from ...model.spelling.values import Value, name_key, text
from ...model.spelling.wording import quoted, some_of
from ..layout import HEADER_ROW, OPEN_LINE, Extras, GuardExtras, SheetExtras, TabColumns, tab_name
from ..sheet import EMPTY, Cell, Position, Sheet, area_address, by_row
from ..stored.plan import Footprint
from .additions import additions, copied_flags
from .log import Log, Parse
from .pasted_values import is_a_rows_check, without
from .tab_headings import header_row, tab_columns

# Where text goes that was typed over one of our formulas.
_REMARKS = "Remarks"


@dataclass(frozen=True)
class _Tab:
    sheet: Sheet
    squad: str
    header: int
    columns: TabColumns


class _Places(NamedTuple):
    """Of a guard's row, for messages."""

    tab: _Tab
    row: int

    @property
    def id(self) -> str:
        return self.tab.sheet.where((self.row, self.tab.columns.id))

    @property
    def name(self) -> str:
        return self.tab.sheet.where((self.row, self.tab.columns.name))

    def of(self, day: int) -> str:
        """The name stands for the day before the first."""
        return self.tab.sheet.where((self.row, self.tab.columns.days[day])) if day >= 0 else self.name


def _sheet_extras(
    tab: _Tab, guards_rows: Collection[int], footprint: Footprint | None, pasted: Collection[Position]
) -> SheetExtras:
    """What the user added outside the guards' rows, placed as if the headings stood in their usual row."""
    sheet, ours = tab.sheet, tab.columns.all
    loose = {
        (row, column): cell for (row, column), cell in without(sheet.cells, pasted).items() if row not in guards_rows
    }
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
        if isinstance(remark.value, str) and not (remark.blank or remark.formula or is_a_rows_check(remark)):
            own[_REMARKS, column] = Cell(remark.value)
    notes = {place: cells.get(column, EMPTY).note for place, column in columns.places.items()}
    return GuardExtras(row=row, cells=own, notes={place: note for place, note in notes.items() if note})


class TabReader:
    def __init__(self, issued: Schedule, extras: Extras, log: Log) -> None:
        self.issued, self.extras, self.log = issued, extras, log
        self.planned = {name_key(row.id): row for row in issued.rows}
        self.rows: dict[str, Row] = {}
        self.spellings: dict[tuple[str, date], str] = {}
        self.where: dict[str, _Places] = {}
        self.nobody: dict[str, str] = {}
        self._formulas: list[str] = []

    def read(self, sheet: Sheet, squad: str, footprint: Footprint | None, pasted: Collection[Position]) -> None:
        header, rows = header_row(sheet), by_row(sheet.cells)
        if header is None:
            remedy = "Undo the change, or copy that row back from another squad's tab."
            self.log.fault(sheet.name, "the row with ID, Name and the dates is gone", remedy)
            return
        if not (columns := tab_columns(sheet, header, self.issued, self.log)):
            return
        tab, guards_rows = _Tab(sheet, squad, header, columns), set()
        for row, cells in rows.items():
            if row > header and self._guard(tab, row, cells):
                guards_rows.add(row)
        self._refuse_merges(tab, guards_rows)
        self.extras.sheets[tab_name(squad)] = _sheet_extras(tab, guards_rows, footprint, pasted)

    def _refuse_merges(self, tab: _Tab, guards_rows: Collection[int]) -> None:
        """The eye reads one entry for all the cells. Formulas read blanks, or the shifts that lie hidden under it."""
        counted = {tab.columns.id, tab.columns.name, *tab.columns.days}
        for top, left, bottom, right in tab.sheet.merges:
            rows = [row for row in guards_rows if top <= row <= bottom]
            if any((row, at) != (top, left) for row in rows for at in counted if left <= at <= right):
                cells = area_address((top, left, bottom, right))
                cause = f"the cells {cells} are merged, which the live flags cannot read"
                self.log.fault(tab.sheet.where((top, left)), cause, "Unmerge them, and type the entry in each.")

    def lost(self) -> Iterator[str]:
        """A build moves guards and days, so that a formula among them would point at someone else."""
        if self._formulas:
            yield f"the formulas on the tabs, which became their values: {some_of(self._formulas)}"

    def _typed(self, value: Value) -> str:
        """A day cell's text as the live formulas see it."""
        if isinstance(value, timedelta) and not value.seconds:
            value = value.days
        return self.issued.codes.read(value if isinstance(value, str) else text(value))

    def _guard(self, tab: _Tab, row: int, cells: dict[int, Cell]) -> bool:
        """Read the row if it is a guard's."""
        sheet, columns = tab.sheet, tab.columns

        def read(column: int, parse: Parse[str]) -> str:
            return self.log.read(sheet[row, column], sheet.where((row, column)), parse) or ""

        where = _Places(tab, row)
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
        name = read(columns.name, text)
        if tells_of_an_absence(name) and name_key(name) != base.key:
            cause = f"{quoted(name)} tells of an absence, but not on which days"
            self.log.fault(where.name, cause, "Put the name back as it was, and type SICK or LEAVE on those days.")
        elif is_nobody(name) and name_key(name) != OPEN_LINE:
            self.nobody[where.name] = name
        self._take(tab, row, base, "" if is_nobody(name) else name, typed)
        for column in (columns.id, columns.name, *columns.days):
            if formula := sheet[row, column].formula:
                self._formulas.append(f"{quoted(formula)} in {sheet.where((row, column))}")
        self.extras.guards[base.id] = _guard_extras(tab, row, cells)
        return True

    def _take(self, tab: _Tab, row: int, base: Row, name: str, typed: list[str]) -> None:
        days = [tab.sheet[row, column] for column in tab.columns.days]
        entries = tuple(
            entry._replace(cell=code, note=cell.note)
            for entry, code, cell in zip(base.entries, typed, days, strict=True)
        )
        taken = replace(base, squad=tab.squad, name=name, entries=entries)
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


def refuse_typed_copies(own_sheets: Iterable[Sheet], typed: Schedule, issued: Schedule) -> None:
    """A copy of a tab looks as live as the tab, so an absence may have been typed on the wrong one."""
    # A build takes the formulas out of a copy, which is then plainly a record.
    for sheet in filter(copied_flags, own_sheets):
        known = {entry for row in (*typed.rows, *issued.rows) for entry in _entries(row)}
        copy = TabReader(issued, Extras(), Log())
        copy.read(sheet, "", None, ())
        if strays := [entry for row in copy.rows.values() for entry in _entries(row) if entry not in known]:
            row_id, day, value = strays[0]
            raise refuse(
                copy.where[name_key(row_id)].of(day),
                f"this sheet is a copy of a tab, and {quoted(value)} stands here but not on the tab that counts",
                "Type there whatever should count. Then delete the copy, or clear its heading ID to keep it.",
            )


def _entries(row: Row) -> list[tuple[str, int, str]]:
    """Each with the row's ID and its day. The name stands before the first."""
    return [(row.id, day, value) for day, value in enumerate((row.name, *row.cells), -1)]
