"""A sheet with the days along one edge, and people or duties along the other."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice, pairwise

from ....model.errors import Unreadable
from ....model.spelling import name_key, quoted, text
from ...sheet import Sheet
from ..contents import is_note, is_words, mostly
from ..log import Log
from .axes import axes_of, follows, step
from .blocks import Block, blocks_of
from .by_duty import read_duties
from .by_person import read_person
from .dating import Dater
from .found import Found
from .labels import Labels, labels_of
from .lines import REMARK, Sorter
from .view import View
from .words import is_aside, is_duty, is_legend_title, is_small_number


@dataclass(frozen=True)
class Grid:
    view: View
    blocks: Sequence[tuple[Block, Labels]]

    @property
    def certainty(self) -> int:
        """0 for weekdays alone, 1 for bare numbers, and 2 for anything more."""
        return max(block.axis.certainty for block, _ in self.blocks)

    @property
    def size(self) -> int:
        """The cells in rows that are labelled with words."""
        return sum(
            len(block.entries(row))
            for block, labels in self.blocks
            for row in block.rows
            if is_words(labels.of(block, row) or None) and not is_aside(labels.of(block, row))
        )

    @property
    def with_duties(self) -> set[str]:
        """The keys of the labels that have a line's worth of cells."""
        return {
            name_key(labels.of(block, row))
            for block, labels in self.blocks
            for row in block.rows
            if 4 * len(block.entries(row)) > len(block.marks) > 7
            or (len(set(block.entries(row).values())) > 0 and _is_plain(labels.of(block, row)))
        } - {""}

    @property
    def is_in_numbers(self) -> bool:
        """As a sheet of hours is, beside the roster that they are counted from."""
        cells = [value for block, _ in self.blocks for row in block.rows for value in block.entries(row).values()]
        return sum(map(is_small_number, cells)) >= 0.9 * len(cells)


def _is_plain(label: str) -> bool:
    return not is_legend_title(label) and not is_note(label)


def grid_on(sheet: Sheet) -> Grid | None:
    """With the days across or down, whichever is surer, or else holds more."""
    grids = []
    for view in (View(sheet), View(sheet, is_turned=True)):
        blocks = blocks_of(view, axes) if (axes := axes_of(view)) else ()
        labelled = [(block, labels) for block in blocks if (labels := labels_of(block)) and not _counts(block, labels)]
        grids += [Grid(view, labelled)] if labelled else []
    return max(grids, key=lambda grid: (grid.certainty, grid.size), default=None)


def _counts(block: Block, labels: Labels) -> bool:
    """Whether it is a table of how many, and not of who."""
    cells = [value for row in block.rows for value in block.entries(row).values()]
    names = [label for row in block.rows if (label := labels.of(block, row))]
    return not cells or (mostly(cells, is_small_number) and all(is_duty(name) or is_aside(name) for name in names))


def read_grid(grid: Grid, dater: Dater, with_duties: set[str], log: Log) -> Found:
    """`with_duties` is that of all the file's grids."""
    view, found = grid.view, Found(grid.view.sheet)
    read_rows: set[int] = set()
    read_columns: set[int] = set()
    for block, labels in grid.blocks:
        dates = _dates(block, labels, dater, is_first=block is grid.blocks[0][0], log=log)
        sorter = Sorter(block, labels, found, with_duties)
        lines = sorter.lines()
        if labels.are_duties:
            read_duties(block, lines, dates, found)
        for line in () if labels.are_duties else lines:
            read_person(block, line, dates, sorter.column_roles, found, log)
        rows = [*block.axis.rows, *(row for line in lines for row in line.rows)]
        _refuse_unstored(block, labels, rows, log)
        found.dates.update(dates.values())
        found.labels.update(view.position(row, column) for row in rows for column in labels.columns)
        found.labels.update(view.position(row, column) for row in block.axis.rows for column in block.marks)
        found.layout = found.layout or _layout(view, labels)
        read_rows.update(rows)
        read_columns.update(
            [*block.day_columns, *labels.columns, *(at for at in (labels.team, labels.role) if at is not None)]
        )
    _account_for_the_rest(grid, read_rows, read_columns, found)
    return found


def _layout(view: View, labels: Labels) -> str:
    subjects = "duties" if labels.are_duties else "names"
    edges = f"dates down and {subjects} across" if view.is_turned else f"{subjects} down and dates across"
    return f"{edges}, with names in the cells" if labels.are_duties else edges


def _dates(block: Block, labels: Labels, dater: Dater, is_first: bool, log: Log) -> dict[int, date]:
    """By column. Empty, with a fault, where they cannot be told."""
    view, row, marks = block.view, block.axis.row, block.marks
    try:
        dated = dict(zip(marks, dater.dates(list(marks.values()), block.titles(labels.columns, is_first)), strict=True))
    except Unreadable as error:
        log.problems.append(error.at(view.where(row, min(marks))))
        return {}
    in_use = {column for at in block.rows for column, value in block.entries(at).items() if value not in (0, "0")}
    for column in (column for column in marks if not dated[column] and column in in_use):
        log.fault(view.where(row, column), f"the month has no day {marks[column].day}", "Correct the day or the month.")
    _refuse_strays(block, log)
    return {column: on for column, own in block.day_columns.items() if (on := dated[own])}


def _refuse_strays(block: Block, log: Log) -> None:
    """A mistyped day would move duties, or lose them."""
    view, row, marks = block.view, block.axis.row, block.marks
    for before, column in pairwise(marks):
        one, other = marks[before], marks[column]
        between = [at for at in range(before + 1, column) if at not in block.day_columns]
        is_one_missing = step(one, other) == 2 and len(between) == 1 and len(view.down(between[0], block.rows)) > 0
        if is_one_missing and not is_aside(view.cell(row, between[0]).value) and not (one.is_reversible):
            stray = between[0]
        elif not (one.month and other.month) and one.day and not follows(one, other):
            stray = column
        else:
            continue
        cause = f"{quoted(view.cell(row, stray).value)} is not the day that should come here"
        log.fault(view.where(row, stray), cause, "Correct it.")
        return


def _refuse_unstored(block: Block, labels: Labels, rows: Sequence[int], log: Log) -> None:
    columns = {*block.day_columns, *labels.columns}
    unstored = ((row, at) for row in rows for at, cell in block.view.rows.get(row, {}).items() if cell.unstored)
    for row, column in islice(((row, at) for row, at in unstored if at in columns), 1):
        log.read(block.view.cell(row, column), block.view.where(row, column), text)


def _account_for_the_rest(grid: Grid, read_rows: set[int], read_columns: set[int], found: Found) -> None:
    view = grid.view
    sorted_rows = read_rows.union(*(block.rows for block, _ in grid.blocks))
    in_blocks, found.skipped = found.skipped, []
    for row in (row for row in view.rows if row not in sorted_rows):
        found.skip_row(view, row, REMARK if row < min(read_rows) else "it is outside the roster")
    found.skipped += dict.fromkeys(in_blocks)
    rows = list(view.rows) if view.is_turned else sorted(read_rows)
    for column in (column for column in view.columns if column not in read_columns and view.down(column, rows)):
        found.skip_column(view, column, rows, "it has no date")
