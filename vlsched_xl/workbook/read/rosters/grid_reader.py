"""Read a grid, block by block, and account for every row and column that is not read."""

from datetime import date
from functools import cached_property
from itertools import pairwise

from ....model.errors import Unreadable
from ....model.period import ONE_DAY
from ....model.spelling.values import Value, text
from ....model.spelling.wording import quoted
from ..contents import mostly
from ..log import Log
from .axes import follows
from .blocks import Block
from .by_duty import read_duties
from .by_person import read_person
from .dating import Dater
from .found import NO_DATE, REMARK, Found, NameColumn, Typed
from .grid import Grid
from .labels import Labels, unused_heading
from .lines import Line, Liner, ReadBlock
from .names import NameReader
from .rows import Rows
from .ticks import TickPlaces, is_in_ticks, refuse_titled_tables
from .view import refuse_unstored
from .words import heads_names, is_aside, is_small_number


class GridReader:
    """`known` are the keys of the labels that have duties anywhere in the file."""

    def __init__(self, grid: Grid, known: set[str], log: Log) -> None:
        self.grid, self.view, self.known, self.log = grid, grid.view, known, log
        self.found = Found(grid.view.sheet, layout=self._layout(grid.blocks[0].labels))
        self.tables: list[ReadBlock] = []
        self._rows_read: set[int] = set()
        self._columns_read: set[int] = set()

    def read(self, dater: Dater) -> Found:
        ticks = TickPlaces() if is_in_ticks(self.grid) else None
        if ticks and refuse_titled_tables(self.grid, self.log):
            return self.found
        lines: list[Line] = []
        dater.learn_the_order([list(block.marks.values()) for block, _ in self.grid.blocks])
        for block, labels in self.grid.blocks:
            dates = self._dates(block, labels, dater)
            is_the_same_table = bool(lines) and self.found.dates.issuperset(dates.values())
            team = lines[-1].team if is_the_same_table else ""
            rows = Rows(block, labels)
            lines = Liner(rows, self.known, self.found).lines(team)
            self.tables.append(ReadBlock(rows, lines, dates, has_own_dates=not dater.has_borrowed))
            self._read_lines(block, labels, lines, dates)
            if ticks:
                ticks.add(block, lines, dates)
        if ticks:
            ticks.check(self.log)
        self._account_for_the_rest()
        return self.found

    @cached_property
    def _names(self) -> NameReader:
        """For all the blocks together, as a short one shows too little of how names are listed."""
        blocks = [(block, labels) for block, labels in self.grid.blocks if labels.are_duties]
        rows = ((block, row) for block, labels in blocks for row in block.rows if not is_aside(labels.of(block, row)))
        return NameReader(cell for block, row in rows for cell in block.entries_of([row]))

    def _read_lines(self, block: Block, labels: Labels, lines: list[Line], dates: dict[int, date]) -> None:
        if labels.are_duties:
            read_duties(block, lines, dates, self._names, self.found)
        else:
            for line in lines:
                read_person(block, line, dates, self.found, self.log)
            self.found.name_columns.append(_name_column(block, labels, lines))
        rows = [row for line in lines for row in line.rows]
        self.found.dates.update(dates.values())
        self.found.day_cells.update(self.view.position(row, column) for row in rows for column in dates)
        self._mark_as_read(block, labels, [*block.axis.rows, *rows])
        duties = {value for value in block.entries_of(rows) if not is_small_number(value)}
        self._refuse_a_formula_for_a_day(block, rows, duties)

    def _layout(self, labels: Labels) -> str:
        subjects = "duties" if labels.are_duties else "names"
        edges = f"dates down and {subjects} across" if self.view.is_turned else f"{subjects} down and dates across"
        return f"{edges}, with names in the cells" if labels.are_duties else edges

    def _dates(self, block: Block, labels: Labels, dater: Dater) -> dict[int, date]:
        """By column. Empty, with a fault, where they cannot be told."""
        titles = block.titles(labels.columns, is_first=block is self.grid.blocks[0].block)
        try:
            dated = dict(zip(block.marks, dater.dates(list(block.marks.values()), titles), strict=True))
        except Unreadable as error:
            self.log.problems.append(error.at(self.view.where(block.axis.row, min(block.marks))))
            return {}
        if fault := self._first_fault(block, dated):
            column, cause = fault
            self.log.fault(self.view.where(block.axis.row, column), cause, "Correct the day, or the month.")
        return {column: on for column, own in block.day_columns.items() if (on := dated[own])}

    def _first_fault(self, block: Block, dated: dict[int, date | None]) -> tuple[int, str] | None:
        """The column and the cause. A mistyped day would move duties, or lose them."""
        for before, column in pairwise(block.marks):
            one, other = block.marks[before], block.marks[column]
            between = [at for at in range(before + 1, column) if at not in block.day_columns]
            first, second = dated[before], dated[column]
            lacks_one = first and second and second - first == 2 * ONE_DAY and len(between) == 1
            if lacks_one and self._has_duties(block, between[0]):
                return between[0], self._out_of_place(block, between[0])
            if one.day and not (one.month and other.month) and not follows(one, other):
                return column, self._out_of_place(block, column)
            # The 30th of February does no harm if nobody works it.
            if not second and self._has_duties(block, column):
                return column, f"the month has no day {other.day}"
        return None

    def _has_duties(self, block: Block, column: int) -> bool:
        is_a_total = is_aside(self.view.cell(block.axis.row, column).value)
        return not is_a_total and not all(map(is_small_number, self.view.down(column, block.rows)))

    def _out_of_place(self, block: Block, column: int) -> str:
        cell = self.view.cell(block.axis.row, column)
        return "the day is missing" if cell.blank else f"{quoted(cell.value)} is not the day that should come here"

    def _mark_as_read(self, block: Block, labels: Labels, rows: list[int]) -> None:
        view, columns = self.view, {*block.day_columns, *labels.columns}
        refuse_unstored(view, rows, columns, self.log)
        self.found.labels.update(view.position(row, column) for row in rows for column in labels.columns)
        self.found.labels.update(view.position(row, column) for row in block.axis.rows for column in block.marks)
        self._rows_read.update(rows)
        self._columns_read.update(columns)
        self._columns_read.update(at for at in (labels.team, labels.role, labels.contract) if at is not None)

    def _refuse_a_formula_for_a_day(self, block: Block, rows: list[int], duties: set[Value]) -> None:
        """With no stored value it ends the run of days, and the duties under it would be lost."""
        view = self.view
        following = max(block.day_columns) + 1
        heading = view.cell(block.axis.row, following)
        is_a_formula = heading.unstored or view.text(block.axis.row, following).startswith("=")
        if is_a_formula and mostly(view.down(following, rows), lambda value: value in duties):
            cause = f"this day is the formula {quoted(heading.formula or heading.value)}, which has no stored value"
            remedy = "Open the file in Excel or LibreOffice, let it calculate and save it; or type the dates."
            self.log.fault(view.where(block.axis.row, following), cause, remedy)

    def _account_for_the_rest(self) -> None:
        view, found = self.view, self.found
        accounted = self._rows_read.union(*(block.rows for block, _ in self.grid.blocks))
        for row in (row for row in view.rows if row not in accounted):
            found.skip_row(view, row, REMARK if row < min(self._rows_read) else "it is outside the roster")
        rows = list(view.rows) if view.is_turned else sorted(self._rows_read)
        for column in view.columns:
            if column not in self._columns_read and view.down(column, rows):
                found.skip_column(view, column, rows, NO_DATE)


def _name_column(block: Block, labels: Labels, lines: list[Line]) -> NameColumn:
    view, column = block.view, labels.columns[0]
    rows = [row for line in lines for row in line.rows if block.entries(row)]
    firsts = [line for line in lines if block.entries_of(line.rows)]
    headings = view.down(column, reversed(block.axis.rows))
    return NameColumn(
        names=[Typed(line.label, view.where(min(line.rows), column)) for line in firsts],
        heading=text(next(filter(heads_names, block.headings(column)), headings[0] if headings else None)),
        unused=unused_heading(view, block.axis.rows, block.beside, rows),
        comes_last=column > max(block.marks),
    )
