"""Helper formulas that watch the input sheets: the live minimums, and whether anything else changed."""

from ...model.clock import DAY, clock
from ...model.spelling import number
from ..layout import COLUMNS, DATE_COLUMNS, LEAVE, POSTS, REQUIREMENTS, STAFF, Kept, Lookup, TablePlace
from ..sheet import Cell, Sheet
from .calc import Calc
from .page import Live, area, sheet_reference

# Whole columns would do, but some engines read every cell of them.
_MORE_COLUMNS, _MORE_ROWS, _MORE_TIMES = 12, 1000, 100


def _is_written(cell: Cell) -> bool:
    return bool(cell.formula) or cell.value not in (None, "")


def _filled(cells: str) -> str:
    """A count that leaves out empty cells, which some engines load as 0, and formulas that give no text."""
    return f'SUMPRODUCT(({cells}<>0)*({cells}<>""))'


class Watch:
    def __init__(self, calc: Calc, kept: Kept, absences_moved: Live) -> None:
        sheets, places = kept.inputs, kept.places
        self.calc = calc
        self.changed = {kind: self._changed(sheet, places[kind]) for kind, sheet in sheets.items()}
        self.requirements = LiveRequirements(calc, sheets[REQUIREMENTS], kept.lookup)
        # Changes that bear on who is needed or present, and that only a build can take in.
        causes = [self.requirements.reshaped(), self.changed[POSTS], self.changed[LEAVE], absences_moved]
        causes += self._service_changed(sheets[STAFF], places[STAFF])
        causes += [self._date_column_added(sheets[kind], places[kind]) for kind in (POSTS, STAFF)]
        self.stale = calc.cell("+".join(map(str, causes)), 0)

    def _service_changed(self, sheet: Sheet, place: TablePlace) -> list[Live]:
        """Who is on Staff, and from when to when; a new wage changes no flag."""
        columns = {name: column for name, column in place.columns.items() if name in ("Name", *DATE_COLUMNS)}
        return [self._changed(sheet, TablePlace(place.header, {name: column})) for name, column in columns.items()]

    def _date_column_added(self, sheet: Sheet, place: TablePlace) -> Live:
        """A new column may lie outside the copy of the table."""
        headings = sheet_reference(sheet.name) + area(place.header, 0, place.header, sheet.size[1] + _MORE_COLUMNS)
        absent = [name for name in DATE_COLUMNS if name in COLUMNS[sheet.name] and name not in place.columns]
        counts = "+".join(f'COUNTIF({headings},"{name}")' for name in absent)
        return self.calc.cell(f"IFERROR({counts or 0},1)", 0)

    def _changed(self, sheet: Sheet, place: TablePlace) -> Live:
        """1 once the table differs from the copy of it kept here."""
        left, right = min(place.columns.values()), max(place.columns.values())
        cells = {
            (row, column): cell
            for (row, column), cell in sheet.cells.items()
            if left <= column <= right and _is_written(cell)
        }
        top = max(place.header, 0)
        bottom = max([top, *(row for row, _ in cells)])
        first = self.calc.region(right - left + 1) - left
        for (row, column), cell in cells.items():
            self.calc.page.put(row, first + column, cell.value, None)
        source = sheet_reference(sheet.name)
        now, then = area(top, left, bottom, right), area(top, first + left, bottom, first + right)
        differs = f"SUMPRODUCT(({source}{now}<>{then})*1)"
        grown = f"{_filled(source + area(top, left, bottom + _MORE_ROWS, right))}-{_filled(then)}"
        return self.calc.cell(f"IFERROR(IF(AND({differs}=0,{grown}=0),0,1),1)", 0)


class LiveRequirements:
    """Finds each minimum by its time and its day's heading, wherever rows and columns have been moved."""

    def __init__(self, calc: Calc, table: Sheet, lookup: Lookup) -> None:
        self.calc = calc
        self.lookup = lookup
        self._table = table
        place, sheet = lookup.place, sheet_reference(REQUIREMENTS)
        last, times = max(place.columns.values()) + _MORE_COLUMNS, place.columns["Time"]
        bottom = table.size[0] + _MORE_TIMES
        self._cells = sheet + area(0, 0, bottom, last)
        self._labels = sheet + area(0, times, bottom, times)
        self._headings = sheet + area(place.header, 0, place.header, last)
        rows = {cell.value: row for (row, column), cell in table.cells.items() if column == times}
        self._rows = [self._find(clock(time), self._labels, rows[clock(time)]) for time in range(0, DAY, lookup.slot)]
        self._columns = {
            name: self._find(name, self._headings, place.columns[name]) for name in dict.fromkeys(lookup.headings)
        }

    def _find(self, label: str, cells: str, now_at: int) -> Live:
        return self.calc.cell(f'IFERROR(MATCH("{label}",{cells},0),"lost")', now_at + 1)

    def reshaped(self) -> Live:
        """1 once a time or a day has been added or taken away."""
        place, cells = self.lookup.place, self._table.cells
        day_names = list(dict.fromkeys(name[:3] for name in self.lookup.headings))
        labels = sum(_is_written(cell) for (_, column), cell in cells.items() if column == place.columns["Time"])
        days = sum(str(cell.value)[:3].title() in day_names for (row, _), cell in cells.items() if row == place.header)
        days_now = "+".join(f'COUNTIF({self._headings},"{name}*")' for name in day_names)
        return Live(f"IFERROR(IF(AND(COUNTA({self._labels})={labels},{days_now}={days}),0,1),1)", 0)

    def minimum(self, day: int, minute: int) -> Live:
        """The Requirements cell for a slot of a day of the fortnight; -1 where it is blank, lost or no number."""
        row, column = self._rows[minute // self.lookup.slot], self._columns[self.lookup.headings[day]]
        cell = f"INDEX({self._cells},{row},{column})"
        value = number(self._table[int(row.value) - 1, int(column.value) - 1].value)
        return Live(f'IFERROR(IF(TRIM({cell})="",-1,{cell}+0),-1)', value)
