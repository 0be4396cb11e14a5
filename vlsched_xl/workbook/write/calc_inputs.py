"""Helper formulas that watch the input sheets: the live minimums, and whether anything else changed."""

from ...model.clock import DAY, clock
from ...model.spelling import number
from ..layout import COLUMNS, DATE_COLUMNS, LEAVE, POSTS, REQUIREMENTS, STAFF, Kept, TablePlace
from ..sheet import Sheet
from .calc import Calc
from .page import Live, area, sheet_reference

# Whole columns would do, but some engines read every cell of them.
_MORE_COLUMNS, _MORE_ROWS = 12, 1000


class Watch:
    def __init__(self, calc: Calc, kept: Kept, absences_moved: Live) -> None:
        sheets, places, lookup = kept.inputs, kept.places, kept.lookup
        self.calc, self.lookup, self._table = calc, lookup, sheets[REQUIREMENTS]
        self.changed = {kind: self._changed(sheet, places[kind]) for kind, sheet in sheets.items()}
        place, sheet = lookup.place, sheet_reference(REQUIREMENTS)
        last, times = max(place.columns.values()) + _MORE_COLUMNS, place.columns["Time"]
        bottom = self._table.size[0] + _MORE_ROWS // 10
        self._cells = sheet + area(0, 0, bottom, last)
        labels = sheet + area(0, times, bottom, times)
        headings = sheet + area(place.header, 0, place.header, last)
        rows = {cell.value: row for (row, column), cell in self._table.cells.items() if column == times}
        self._rows = [
            calc.cell(f'IFERROR(MATCH("{clock(time)}",{labels},0),"lost")', rows[clock(time)] + 1)
            for time in range(0, DAY, lookup.slot)
        ]
        self._columns = {
            name: calc.cell(f'IFERROR(MATCH("{name}",{headings},0),"lost")', place.columns[name] + 1)
            for name in dict.fromkeys(lookup.headings)
        }
        written = [at for at, cell in self._table.cells.items() if cell.formula or cell.value not in (None, "")]
        in_labels = sum(column == times for _, column in written)
        days = "+".join(
            f'COUNTIF({headings},"{name}*")' for name in dict.fromkeys(name[:3] for name in lookup.headings)
        )
        in_headings = sum(
            str(cell.value)[:3].title() in {n[:3] for n in lookup.headings}
            for at, cell in self._table.cells.items()
            if at[0] == place.header
        )
        reshaped = f"IFERROR(IF(AND(COUNTA({labels})={in_labels},{days}={in_headings}),0,1),1)"
        # Changes that bear on who is needed or present, and that only a build can take in.
        causes = [reshaped, self.changed[POSTS], self.changed[LEAVE], absences_moved]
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
            at: cell
            for at, cell in sheet.cells.items()
            if left <= at[1] <= right and (cell.formula or cell.value not in (None, ""))
        }
        top = max(place.header, 0)
        bottom = max([top, *(row for row, _ in cells)])
        first = self.calc.region(right - left + 1) - left
        for (row, column), cell in cells.items():
            self.calc.page.put(row, first + column, cell.value, None)
        source = sheet_reference(sheet.name)
        now, then = area(top, left, bottom, right), area(top, first + left, bottom, first + right)
        differs = f"SUMPRODUCT(({source}{now}<>{then})*1)"
        grown = f"SUMPRODUCT(({source}{area(top, left, bottom + _MORE_ROWS, right)}<>0)*1)-SUMPRODUCT(({then}<>0)*1)"
        return self.calc.cell(f"IFERROR(IF(AND({differs}=0,{grown}=0),0,1),1)", 0)

    def minimum(self, day: int, minute: int) -> Live:
        """The Requirements cell for a slot of a day of the fortnight; -1 where it is blank, lost or no number."""
        row, column = self._rows[minute // self.lookup.slot], self._columns[self.lookup.headings[day]]
        cell = f"INDEX({self._cells},{row},{column})"
        value = number(self._table[int(row.value) - 1, int(column.value) - 1].value)
        return Live(f'IFERROR(IF(TRIM({cell})="",-1,{cell}+0),-1)', value)
