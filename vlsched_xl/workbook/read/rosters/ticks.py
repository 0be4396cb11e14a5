"""Refuse a roster of ticks in which a tick's place tells its shift, as all ticks would count as one code."""

from collections.abc import Iterable, Mapping
from datetime import date

from ....model.spelling.duties import has_times
from ....model.spelling.meanings import word_for
from ....model.spelling.values import Value, name_key, text
from ....model.spelling.wording import quoted
from ..contents import is_ticked
from ..log import Log
from .blocks import Block
from .grid import Grid
from .lines import Line
from .words import is_aside, is_duty, names_a_time_of_day

_NEARLY_ALL = 0.9
_REMEDY = "In a copy, keep one cell for each person and date, and type the shift's code or times in place of each tick."


def is_in_ticks(grid: Grid) -> bool:
    """Whether people's cells say that they work, and not what. Absences and days off are left aside."""
    cells: list[Value] = []
    for block, labels in grid.blocks:
        named = {row: labels.of(block, row) for row in block.rows}
        cells += block.entries_of(
            row for row, name in named.items() if name and not is_aside(name) and not is_duty(name)
        )
    worked = [value for value in cells if text(value) != "0" and not word_for(value)]
    return sum(map(is_ticked, worked)) >= _NEARLY_ALL * len(worked) > 0


def refuse_titled_tables(grid: Grid, log: Log) -> bool:
    """Whether shifts are named side by side above the days, which is a fault."""
    for block, _ in grid.blocks:
        for row in block.head:
            titles = {column: value for column, value in grid.view.values(row).items() if _names_a_shift(value)}
            shifts = list(dict.fromkeys(map(quoted, titles.values())))
            if len(shifts) > 1:
                cause = f"{shifts[0]} and {shifts[1]} each have a table of ticks, but only the cells are read"
                log.fault(grid.view.where(row, min(titles)), cause, _REMEDY)
                return True
    return False


def _names_a_shift(title: Value) -> bool:
    return has_times(title) or names_a_time_of_day(title)


class TickPlaces:
    """Looks for people who have several cells for a date, and are ticked now in one and now in another."""

    def __init__(self) -> None:
        # By the key of a name, and a date: whether the first of their cells is ticked.
        self._first: dict[tuple[str, date], bool] = {}
        # Where a tick stands in a later cell alone.
        self._later: list[str] = []

    def add(self, block: Block, lines: Iterable[Line], dates: Mapping[int, date]) -> None:
        """`dates` are by column."""
        for line in lines:
            for row in (row for row, role in line.rows.items() if not role):
                for column, on in dates.items():
                    has_a_tick = is_ticked(block.view.cell(row, column).value)
                    first_has_one = self._first.setdefault((name_key(line.label), on), has_a_tick)
                    if has_a_tick and not first_has_one:
                        self._later.append(block.view.where(row, column))

    def check(self, log: Log) -> None:
        """Call this last."""
        if self._later and any(self._first.values()):
            cause = "this tick is in someone's second cell for the date, and its place is not read as a shift"
            log.fault(self._later[0], cause, _REMEDY)
