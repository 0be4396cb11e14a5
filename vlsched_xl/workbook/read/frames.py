"""A pandas DataFrame of minimums as a `Book`, so that it is read like any table of them."""

from dataclasses import dataclass, field
from datetime import date, time, timedelta
from numbers import Real

import numpy as np
import pandas as pd

from ...model.clock import WEEK_DAYS
from ...model.errors import refuse
from ...model.spelling.values import Value, name_key
from ...model.spelling.wording import quoted
from ..layout import REQUIREMENTS
from ..parts import Position
from ..sheet import Book, Sheet, sheet_of
from . import limits

_NAME = "the DataFrame"
_Column = pd.Index | pd.Series


@dataclass(eq=False)
class _FrameSheet(Sheet):
    """Its cells have no addresses, so messages name them by their labels."""

    row_labels: list[Value] = field(default_factory=list)
    column_labels: list[Value] = field(default_factory=list)

    def where(self, position: Position) -> str:
        row, column = position
        parts = [_NAME]
        if 0 < row <= len(self.row_labels):
            parts.append(f"row {quoted(self.row_labels[row - 1])}")
        if column < len(self.column_labels):
            label = self.column_labels[column]
            parts.append("index" if label is None else f"column {quoted(label)}")
        return ", ".join(parts)


def book_of(table: object) -> Book:
    """The headings are the first row, and an index that says anything is the first columns."""
    if isinstance(table, pd.Series):
        table = table.to_frame()
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"expected a path or a pandas DataFrame, not {type(table).__name__}")
    if table.empty:
        raise refuse(_NAME, "it is empty", "Give it a row for each time and a column for each day.")
    limits.check_cells(_NAME, table.size)
    if list(table.columns) == [0]:  # a Series that had no name
        table = table.set_axis(["People"], axis="columns")

    levels = [level for level in _levels(table.index) if not _only_numbers_the_rows(level)]
    headings = [*(_value(level.name) for level in levels), *_headings(table.columns)]
    columns: list[_Column] = [*levels, *_columns(table)]
    _refuse_numbered_days([table.columns, *filter(_is_named_for_days, columns)])
    rows = [[_value(value) for value in row] for row in zip(*columns, strict=True)]
    cells = sheet_of(REQUIREMENTS, [headings, *rows]).cells
    sheet = _FrameSheet(REQUIREMENTS, cells, row_labels=list(map(_value, table.index)), column_labels=headings)
    return Book(_NAME, [sheet], is_text=True)


def _levels(labels: pd.Index) -> list[pd.Index]:
    return [labels.get_level_values(level) for level in range(labels.nlevels)]


def _only_numbers_the_rows(level: pd.Index) -> bool:
    return level.name is None and pd.api.types.is_integer_dtype(level)


def _columns(table: pd.DataFrame) -> list[pd.Series]:
    return [column for _, column in table.items()]


def _is_named_for_days(column: _Column) -> bool:
    """Such as weekday or dayofweek. Monday heads people."""
    return name_key(str(column.name)).replace("_", "") in ("day", "weekday", "dayofweek", "dow")


def _refuse_numbered_days(candidates: list[_Column]) -> None:
    if any(set(map(_value, labels)) == set(range(WEEK_DAYS)) for labels in candidates):
        cause = "its days are the numbers 0 to 6, and 0 could be Monday or Sunday"
        raise refuse(_NAME, cause, "Give their names, as day_name() does.")


def _headings(columns: pd.Index) -> list[Value]:
    """A pivot table can have a level that is the same in every column."""
    levels = _levels(columns)
    telling = [level for level in levels if level.nunique() > 1] or levels[-1:]
    return [_value(parts[0] if len(parts) == 1 else parts) for parts in zip(*telling, strict=True)]


def _value(value: object) -> Value:
    """As a cell would hold it. A moment with a time zone keeps the time on its own clock."""
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, pd.Timestamp):
        return value.tz_localize(None).to_pydatetime(warn=False)
    if isinstance(value, pd.Timedelta):
        return value.to_pytimedelta()
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Real):
        return None if np.isnan(float(value)) else float(value)
    return value if isinstance(value, date | time | timedelta) else str(value)
