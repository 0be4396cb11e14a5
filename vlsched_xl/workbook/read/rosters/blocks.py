"""Cut a view into blocks: each a run of days, with the rows below it and the columns that label them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise, takewhile
from statistics import median_low

from ....model.spelling.day_marks import DayMark, day_mark
from ....model.spelling.months import months_in, years_in
from ....model.spelling.values import Value, name_key
from ..contents import is_words, mostly
from .axes import Axis
from .titles import Titles
from .view import View
from .words import heads_names, is_short_code, is_small_number, role_of, tells_times

_MOST_TITLE_ROWS = 5
_FEWEST_IN_A_LINE = 3
_FEWEST_IN_A_TABLE = 4


@dataclass(frozen=True)
class Block:
    view: View
    axis: Axis
    # By column.
    marks: dict[int, DayMark]
    # The columns before the days, in which the labels are looked for.
    beside: Sequence[int]
    # The rows above the axis that are its own, and those below it that hold anything.
    head: range
    rows: list[int]
    # The columns since the run of days before.
    lead_in: range

    @cached_property
    def day_columns(self) -> dict[int, int]:
        """The column of the mark that each belongs to. A day may have several, such as In and Out."""
        columns = list(self.marks)
        width = median_low([after - before for before, after in pairwise(columns)] or [1])
        found = {}
        for column, following in zip(columns, [*columns[1:], columns[-1] + width], strict=True):
            found[column] = column
            for part in range(column + 1, min(following, column + width)):
                if self.view.cell(self.axis.row, part).blank or role_of(self.view.cell(self.axis.row, part).value):
                    found[part] = column
        return found

    def entries(self, row: int) -> dict[int, Value]:
        """A row's cells among the days. A label that is merged across them is none."""
        return self._entries[row]

    def entries_of(self, rows: Iterable[int]) -> list[Value]:
        """Those of all these rows."""
        return [value for row in rows for value in self.entries(row).values()]

    def values_beside(self, row: int) -> list[Value]:
        """A row's cells among the labels."""
        return [value for column, value in self.view.values(row).items() if column in self.beside]

    @cached_property
    def _entries(self) -> dict[int, dict[int, Value]]:
        return {row: self._entries_in(row) for row in self.rows}

    def _entries_in(self, row: int) -> dict[int, Value]:
        cells = self.view.rows[row]
        labels = [cells[column] for column in self.beside if column in cells]
        return {
            column: cell.value
            for column, cell in cells.items()
            if column in self.day_columns and not any(cell is label for label in labels)
        }

    def headings(self, column: int) -> list[Value]:
        """What stands over a column, in the rows of the axis and next to them."""
        below = [row for row in self.rows[:1] if self._is_a_heading(row)]
        return self.view.down(column, [*reversed(self.axis.rows), *below, *self.head[-1:]])

    def _is_a_heading(self, row: int) -> bool:
        labels = [self.view.cell(row, column).value for column in self.beside]
        entries = list(self.entries(row).values())
        has_no_duties = all(role_of(value) or day_mark(value) for value in entries)
        return has_no_duties and any(heads_names(label) and not any(map(str.isdigit, str(label))) for label in labels)

    def titles(self, label_columns: Sequence[int], is_first: bool) -> Titles:
        """The nearest come first. A name such as April is no title."""
        view, places = self.view, {column: place for place, column in enumerate(self.marks)}
        above = [*reversed(self.axis.rows), *reversed(self.head)]
        over: dict[int, Value] = {}
        near: list[Value] = []
        for row in above:
            for column, value in view.values(row).items():
                if column in places and row not in self.axis.rows and months_in(value):
                    over.setdefault(places[column], value)
                elif column not in places and (column in self.lead_in or not view.is_turned):
                    near.append(value)
        near += self._further_titles(label_columns)
        near = [title for title in near if not self._is_someone(title, label_columns)]
        return Titles(over, near, view.sheet.name if is_first else "")

    def _is_someone(self, title: Value, label_columns: Sequence[int]) -> bool:
        """Whether a month is also the label of a line of duties, anywhere on the sheet."""
        if not months_in(title) or years_in(title):
            return False
        rows = (row for row in self.view.rows if title in self.view.along(row, label_columns))
        cells = (cell for row in rows for cell in self.view.along(row, self.marks))
        return any(tells_times(cell) or (is_short_code(cell) and not day_mark(cell)) for cell in cells)

    def _further_titles(self, label_columns: Sequence[int]) -> list[Value]:
        view = self.view
        if not view.is_turned:
            return [value for row in self.head for value in view.values(row).values()]
        columns = [column for column in reversed(self.lead_in) if column not in label_columns]
        own = [value for column in columns for value in view.down(column, self.rows)]
        # Tables that stand side by side may share a title.
        shared = [value for column in columns for value in view.down(column, range(self.head.start))]
        return [*own, *shared]


def blocks_of(view: View, axes: Sequence[Axis]) -> Iterator[Block]:
    """A new one begins at each axis, and wherever the labels are repeated along it."""
    heads = [range(axes[0].rows.start), *(_head(view, axis, before) for before, axis in pairwise(axes))]
    ends = [*(axis.rows.start for axis in axes[1:]), max(view.rows) + 1]
    for axis, head, end in zip(axes, heads, ends, strict=True):
        yield from _along(view, axis, head, rows=[row for row in view.rows if axis.rows.stop <= row < end])


def _along(view: View, axis: Axis, head: range, rows: list[int]) -> Iterator[Block]:
    columns = list(axis.marks)
    first_labels = _below_other_tables(view, rows, [column for column in view.columns if column < columns[0]])
    first_labels = first_labels or _after_the_days(view, columns[-1])
    beside, lead_in = first_labels, range(columns[0])
    marks = {columns[0]: axis.marks[columns[0]]}
    for before, column in pairwise(columns):
        between = range(before + 1, column)
        if any(_repeats_labels(view, axis, rows, first_labels, at) for at in between):
            yield Block(view, axis, marks, beside, head, rows, lead_in)
            beside, lead_in, marks = list(between), between, {}
        marks[column] = axis.marks[column]
    yield Block(view, axis, marks, beside, head, rows, lead_in)


def _after_the_days(view: View, last: int) -> list[int]:
    """Below dates that run down, what follows a blank row is a legend or a remark."""
    if view.is_turned:
        return list(takewhile(set(view.columns).__contains__, count(last + 1)))
    return [column for column in view.columns if column > last]


def _below_other_tables(view: View, rows: Sequence[int], columns: list[int]) -> list[int]:
    """Dates that run down may have another table above them, and then their own headings after a blank row."""
    gaps = [place for place in range(1, len(columns)) if columns[place] - columns[place - 1] > 1]
    if not view.is_turned or not gaps:
        return columns
    above, own = columns[: gaps[-1]], columns[gaps[-1] :]
    is_a_table = sum(len(view.down(column, rows)) > 1 for column in above) >= _FEWEST_IN_A_TABLE
    headings = [value for column in own for value in view.down(column, rows) if not role_of(value)]
    return own if is_a_table and len(set(filter(is_words, headings))) > 1 else columns


def _head(view: View, axis: Axis, before: Axis) -> range:
    """Up to the last line of the block before."""
    top = axis.rows.start
    while top > max(before.rows.stop, axis.rows.start - _MOST_TITLE_ROWS) and not _is_a_line(view, top - 1, before):
        top -= 1
    return range(top, axis.rows.start)


def _is_a_line(view: View, row: int, axis: Axis) -> bool:
    entries = [value for column, value in view.values(row).items() if column in axis.marks and not months_in(value)]
    return len(entries) >= _FEWEST_IN_A_LINE


def _repeats_labels(view: View, axis: Axis, rows: Sequence[int], labels: Sequence[int], column: int) -> bool:
    own = view.down(column, rows)
    are_numbers = len(set(own)) == len(own) > 1 and not any(map(is_small_number, own))
    if are_numbers and any(own == view.down(label, rows) for label in labels):
        return True
    words = [{name_key(value) for value in view.down(label, rows) if is_words(value)} for label in labels]
    # A post or a grade may stand beside each day, but there are fewer of those than of names.
    known = {key for keys in words if 2 * len(keys) > max(map(len, words)) for key in keys}
    if mostly(own, lambda value: name_key(value) in known):
        return len(set(map(name_key, own))) > 1 or len(known) == 1
    heading = name_key(view.cell(axis.row, column).value)
    is_headed_alike = bool(heading) and heading in (name_key(view.cell(axis.row, at).value) for at in labels)
    return is_headed_alike and mostly(own, is_words)
