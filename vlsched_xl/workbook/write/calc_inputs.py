"""Helper formulas that watch the input sheets: the live minimums, and whether anything else changed."""

from collections.abc import Iterable

from ...model.clock import DAY, clock, runs
from ...model.period import Period
from ...model.spelling.amounts import number
from ..layout import (
    CALLS,
    LEAVE,
    POSTS,
    REQUESTS,
    REQUIREMENTS,
    ROSTER,
    SKILL,
    SKILLS,
    STAFF,
    TERMS_COLUMNS,
    Kept,
    Lookup,
    TablePlace,
)
from ..references import sheet_reference
from ..sheet import LAST_COLUMN, Cell, Sheet, by_row, column_letters
from .calc import Calc
from .page import Live, area, fixed

# Whole columns would do, but some engines read every cell of them.
_MORE_COLUMNS, _MORE_ROWS, _MORE_TIMES = 12, 1000, 100


def _filled(cells: str) -> str:
    """A count that leaves out empty cells, which some engines load as 0, and formulas that give no text."""
    return f'SUMPRODUCT(({cells}<>0)*({cells}<>""))'


def _differences(now: str, then: str) -> str:
    return f"SUMPRODUCT(({now}<>{then})*1)"


def _within(roster: TablePlace, period: Period) -> TablePlace:
    """Of the sheet Roster, the names and the days from the period's eve to its end."""
    watched = {"Name", *(str(period.on(day)) for day in range(-1, period.days))}
    return TablePlace(roster.header, {name: column for name, column in roster.columns.items() if name in watched})


def _all_of(calls: Sheet) -> TablePlace:
    """The sheet Calls may have any shape, so every column is watched. Its first fullest row has the headings."""
    rows = by_row(calls.filled())
    columns = sorted({column for cells in rows.values() for column in cells})
    return TablePlace(max(rows, key=lambda row: len(rows[row])), {column_letters(at): at for at in columns})


class Watch:
    """`changed` is by sheet. `stale` is above 0 once the flags can no longer be trusted."""

    def __init__(self, calc: Calc, kept: Kept, period: Period, absences_moved: Live) -> None:
        sheets, places = dict(kept.inputs), dict(kept.places)
        if kept.calls:
            sheets[CALLS], places[CALLS] = kept.calls, _all_of(kept.calls)
        if ROSTER in places:
            places[ROSTER] = _within(places[ROSTER], period)
        self.calc = calc
        by_column = {kind: self._columns_changed(sheet, places[kind]) for kind, sheet in sheets.items()}
        added = {
            kind: self._column_added(sheets[kind], places[kind])
            for kind in (POSTS, STAFF, LEAVE, ROSTER, CALLS)
            if kind in sheets
        }
        self.changed = {
            kind: self._any([*columns.values(), *([added[kind]] if kind in added else [])])
            for kind, columns in by_column.items()
        }
        self.requirements = LiveRequirements(calc, sheets[REQUIREMENTS], kept.lookup)
        # Changes that bear on who is needed or present, and that only a build can take in.
        causes = [self.requirements.reshaped(), self.changed[POSTS], self.changed[LEAVE], self.changed[REQUESTS]]
        causes += [absences_moved, added[STAFF]]
        causes += [self.changed[kind] for kind in (ROSTER, CALLS) if kind in sheets]
        causes += [changed for name, changed in by_column[STAFF].items() if name not in TERMS_COLUMNS]
        self.stale = calc.cell("+".join(map(str, causes)), 0)

    def _any(self, changes: Iterable[Live]) -> Live:
        return self.calc.cell(f"IF({'+'.join(map(str, changes))}>0,1,0)", 0)

    def _column_added(self, sheet: Sheet, place: TablePlace) -> Live:
        """1 once there is another heading, or one that was not read has changed: it may be read now."""
        in_use = {0, *place.columns.values(), *(at for (_, at), cell in sheet.cells.items() if not cell.blank)}
        near = {at + step for at in in_use for step in range(_MORE_COLUMNS + 1) if at + step <= LAST_COLUMN}
        differences = []
        for run in runs(sorted(at for at in near if not sheet[place.header, at].formula)):
            left = self.calc.region(len(run))
            for copy, at in enumerate(run, left):
                self.calc.page.put(0, copy, sheet[place.header, at].value, None)
            now = sheet_reference(sheet.name) + area(place.header, run[0], place.header, run[-1])
            differences.append(_differences(now, area(0, left, 0, left + len(run) - 1)))
        return self.calc.cell(f"IFERROR(IF({'+'.join(differences)}=0,0,1),1)", 0)

    def _columns_changed(self, sheet: Sheet, place: TablePlace) -> dict[str, Live]:
        """For each column that is read, 1 once it differs from its copy here. The others may hold anything."""
        top, source = max(place.header, 0), sheet_reference(sheet.name)
        bottom = place.last_row(sheet)
        # A cell with only a space is not empty to a formula, so the copy takes in those within its reach.
        for row in sorted(row for (row, _), cell in sheet.cells.items() if cell.value is not None):
            bottom = row if bottom < row <= bottom + _MORE_ROWS else bottom
        total_rows = sheet.total_rows()
        found = {}
        for name, column in place.columns.items():
            copy = self.calc.region(1)
            for row in range(top, bottom + 1):
                cell = sheet[row, column]
                if cell.formula and (cell.value in (None, "") or row in total_rows):
                    self._copy_formula(row, copy, cell, source + fixed(row, column), follows=row in total_rows)
                elif cell.value is not None:
                    self.calc.page.put(row, copy, cell.value, None)
            now, then = source + area(top, column, bottom, column), area(top, copy, bottom, copy)
            grown = f"{_filled(source + area(top, column, bottom + _MORE_ROWS, column))}-{_filled(then)}"
            changed = Live(f"IFERROR(IF(AND({_differences(now, then)}=0,{grown}=0),0,1),1)", 0)
            # Most sites leave these two empty, and pay for them with no cell.
            found[name] = changed if name in (SKILL, SKILLS) else self.calc.keep(changed)
        return found

    def _copy_formula(self, row: int, column: int, cell: Cell, source: str, *, follows: bool) -> None:
        """A total, and a result that the file did not hold, were not read, so their copies follow them."""
        if follows or cell.unstored:
            self.calc.formula(row, column, source, cell.value if isinstance(cell.value, str | float | int) else 0)
        else:
            # Not every engine takes an empty cell as equal to a formula's empty text.
            self.calc.formula(row, column, '""', "")


class LiveRequirements:
    """Finds each minimum by its time and its day's heading, wherever rows and columns have been moved."""

    def __init__(self, calc: Calc, table: Sheet, lookup: Lookup) -> None:
        self.calc = calc
        self.lookup = lookup
        self._table = table
        place, sheet = lookup.place, sheet_reference(REQUIREMENTS)
        last, times = max(place.columns.values()) + _MORE_COLUMNS, place.columns["Time"]
        rows = {cell.value: row for (row, column), cell in table.cells.items() if column == times and not cell.blank}
        self._bottom = bottom = max(rows.values()) + 1 + _MORE_TIMES
        self._last = last
        self._cells = sheet + area(0, 0, bottom, last)
        self._labels = sheet + area(0, times, bottom, times)
        self._headings = sheet + area(place.header, 0, place.header, last)
        self._rows = [self._find(clock(time), self._labels, rows[clock(time)]) for time in range(0, DAY, lookup.slot)]
        self._titles = {name: str(table[place.header, place.columns[name]].value) for name in lookup.headings}
        self._columns = {
            name: self._find(title, self._headings, place.columns[name]) for name, title in self._titles.items()
        }

    def _find(self, label: str, cells: str, now_at: int) -> Live:
        return self.calc.cell(f'IFERROR(MATCH("{label}",{cells},0),"lost")', now_at + 1)

    def reshaped(self) -> Live:
        """1 once a time or a day has been added or taken away."""
        beginnings = list(dict.fromkeys(title[:3].lower() for title in self._titles.values()))
        days = sum(title.startswith(beginning) for title in self._all_titles() for beginning in beginnings)
        days_now = "+".join(f'COUNTIF({self._headings},"{beginning}*")' for beginning in beginnings)
        return Live(f"IFERROR(IF(AND(COUNTA({self._labels})={self._label_count()},{days_now}={days}),0,1),1)", 0)

    def _label_count(self) -> int:
        times = self.lookup.place.columns["Time"]
        labels = (cell for (row, column), cell in self._table.cells.items() if column == times and row <= self._bottom)
        return sum(bool(cell.formula) or cell.value not in (None, "") for cell in labels)

    def _all_titles(self) -> list[str]:
        """In lower case."""
        titles = (self._table[self.lookup.place.header, column].value for column in range(self._last + 1))
        return [title.lower() for title in titles if isinstance(title, str)]

    def minimum(self, day: int, minute: int) -> Live:
        """The Requirements cell for a slot of a day of the fortnight; -1 where it is blank, lost or no number."""
        row, column = self._rows[minute // self.lookup.slot], self._columns[self.lookup.headings[day]]
        cell = f"INDEX({self._cells},{row},{column})"
        value = number(self._table[int(row.value) - 1, int(column.value) - 1].value)
        return Live(f'IFERROR(IF(TRIM({cell})="",-1,{cell}+0),-1)', value)
