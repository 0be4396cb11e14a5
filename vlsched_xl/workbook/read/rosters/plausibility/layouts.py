"""Name the layout of a sheet from which no roster could be read."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise

from .....model.clock import WEEK_DAYS
from .....model.errors import Problem
from .....model.spelling.day_marks import DayMark, day_mark, day_marks
from .....model.spelling.moments import date_and_minute
from .....model.spelling.values import Value, text
from .....model.spelling.wording import quoted
from ....layout import PLAN, SUMMARY
from ....sheet import Book, Sheet
from ... import vocabulary as v
from ...contents import is_count, mostly
from ...headings import HEADER_SEARCH_ROWS
from ..axes import axes_of, runs_through_the_week, step
from ..found import Found
from ..lines import ReadBlock
from ..view import View
from ..words import START, heads_names, is_duty, is_like_an_entry, is_only_times, is_small_number, is_weekday, role_of
from .names import NAME_THEM

_FEWEST_WEEKS = 2
_FEWEST_IN_A_LIST = 3
_ROWS_A_DATE = 1.3
_LEADING_DAY = re.compile(r"([0-9]{1,2})\s.*", re.DOTALL)


def unread_layout(sheet: Sheet) -> Problem | None:
    """None unless it is one that we know, and do not read. Ask only where the reading has failed."""
    return _wall_calendar(View(sheet)) or _incomplete_list(View(sheet))


def mistaken_layout(tables: Sequence[ReadBlock]) -> Problem | None:
    """One that gave names all the same.

    A wall calendar may have them in its first box. A list with no names may give its shifts, under a duty called Shift.
    """
    for table in tables:
        block = table.rows.block
        if not block.view.is_turned:
            is_in_a_box = any(
                map(is_weekday, block.view.down(table.rows.labels.columns[0], range(block.axis.rows.stop)))
            )
            if table is tables[0] and is_in_a_box and (calendar := _wall_calendar(block.view)):
                return calendar
            continue
        cells = block.entries_of(row for line in table.lines if _heads_a_duty(line.label) for row in line.rows)
        has_rows_for_each_date = len(cells) >= _ROWS_A_DATE * len(set(block.marks.values()))
        if has_rows_for_each_date and mostly(cells, is_like_an_entry):
            return _incomplete_list(View(block.view.sheet))
    return None


def our_schedule(book: Book) -> Problem | None:
    """Its reports have dates too, and would be read as more of the roster."""
    summary = book.sheet(SUMMARY)
    if not book.sheet(PLAN) or not summary or summary.hidden:
        return None
    remedy = "Build it as it is. To start a new site from it, copy the tabs with people into a file of their own."
    return Problem(book.name, "this is one of our schedules, and no roster of your own", remedy)


def list_of_other_dates(found: Found) -> Problem | None:
    """As of birthdays or days of joining: nobody has more than one, and they lie weeks apart."""
    days = [(on, typed) for line in found.people.values() for on, typed in line.days.items()]
    if not _FEWEST_IN_A_LIST < len(days) <= len(found.people):
        return None
    (first, typed), (last, _) = min(days), max(days)
    if (last - first).days <= _FEWEST_WEEKS * WEEK_DAYS * len(days):
        return None
    cause = f"this list has one date for each person, spread from {first} to {last}, so it seems to be no roster"
    return Problem(typed.where, cause, "In a copy of the file, hide this sheet if another has the roster.")


def why_nothing_was_read(book: Book, sheets: Sequence[Sheet]) -> Problem:
    """By the surest run of days on these sheets."""
    views = [View(sheet, is_turned) for sheet in sheets for is_turned in (False, True)]
    runs = [(view, axes[0], axes) for view in views if (axes := axes_of(view))]
    if not runs:
        remedy = "It needs dates, or day numbers under the name of a month, across the top or down the side."
        return Problem(book.name, "no roster was found in it, as no row or column runs through the days", remedy)
    view, axis, axes = max(runs, key=lambda run: run[1].certainty)
    rows = [row for row in view.rows if row > axis.row and not any(row in other.rows for other in axes)]
    cells = [(row, at) for row in rows for at in axis.marks if not view.cell(row, at).blank]
    edge = "down" if view.is_turned else "across"
    if not cells:
        cause = f"it has dates {edge}, but no name or duty in the cells of any of them"
        remedy = "Colour is not read: type a code, or a name, in each cell that is worked."
        return Problem(view.where(axis.row, min(axis.marks)), cause, remedy)
    if all(is_small_number(view.cell(*at).value) for at in cells):
        cause = f"it has dates {edge}, but their cells hold only numbers, which may be counts or hours"
        return Problem(view.where(*cells[0]), cause, "Type who works in each, or a code beside each person's name.")
    cause = f"it has dates {edge}, but these cells have no name beside them, and no duty such as Early"
    return Problem(view.where(*cells[0]), cause, NAME_THEM)


def _wall_calendar(view: View) -> Problem | None:
    """Weekdays across, and under them days that are a week apart, with no lines that are labelled as duties."""
    for row in islice(view.rows, HEADER_SEARCH_ROWS):
        weekdays = {at: mark for at, mark in day_marks(view.values(row)).items() if not mark.day}
        if not runs_through_the_week(weekdays):
            continue
        below = [number for number in view.rows if number > row]
        columns = range(min(weekdays), max(weekdays) + 2)
        if sum(_are_a_week_apart(view.down(column, below)) for column in columns) > WEEK_DAYS // 2:
            labels = [value for column in range(min(weekdays)) for value in view.down(column, below)]
            if sum(map(is_duty, labels)) < _FEWEST_WEEKS:
                cause = "this is a wall calendar, with a box for each day and no line for each person or duty"
                remedy = "In a copy of the file, give each person a row, or hide this sheet if another has the roster."
                return Problem(view.where(row, min(weekdays)), cause, remedy)
    return None


def _are_a_week_apart(values: Sequence[Value]) -> bool:
    marks = [mark for mark in map(_day_in_a_box, values) if mark and mark.day and not mark.weekdays]
    readings = marks, [mark.month_first for mark in marks]
    weeks = max(sum(step(*pair) == WEEK_DAYS for pair in pairwise(reading)) for reading in readings)
    return weeks >= _FEWEST_WEEKS - 1 and 2 * weeks >= len(marks) - 1


def _day_in_a_box(value: Value) -> DayMark | None:
    """It may be the first line of the cell."""
    match = _LEADING_DAY.fullmatch(value.strip()) if isinstance(value, str) else None
    return day_mark(value) or (day_mark(match[1]) if match else None)


def _incomplete_list(view: View) -> Problem | None:
    """Headings such as Shift or Start, beside a column of days."""
    for row in islice(view.rows, HEADER_SEARCH_ROWS):
        headings = view.values(row)
        if not any(map(_heads_a_duty, headings.values())) or any(map(is_only_times, headings.values())):
            continue
        below = {column: view.down(column, (number for number in view.rows if number > row)) for column in headings}
        filled = [column for column, values in below.items() if len(values) >= _FEWEST_IN_A_LIST]
        if any(mostly(below[column], _is_a_date) for column in filled):
            return _list_without_names(view, row, below)
        for column in (column for column in filled if mostly(below[column], is_weekday)):
            cause = "this is a list with a row for each duty, but it has weekdays and no dates"
            remedy = "In a copy of the file, add a column Date, with dates such as 2027-03-01."
            return Problem(view.where(row, column), cause, remedy)
    return None


def _list_without_names(view: View, row: int, below: dict[int, list[Value]]) -> Problem:
    cause, headings = "this is a list with a row for each duty, but", view.values(row)
    for column in (column for column in below if heads_names(headings[column]) and not below[column]):
        return Problem(
            view.where(row, column), f"{cause} there are no names under {quoted(headings[column])}", NAME_THEM
        )
    numbers = [at for at, values in below.items() if mostly(values, is_count) and not role_of(headings[at])]
    numbers = [at for at in numbers if not v.heading_words(headings[at]) & (v.DATE | v.DAY | v.WEEK)]
    remedy = "In a copy of the file, put the heading Name over the column that says who works."
    if numbers:
        doubt = f"the numbers under {quoted(headings[numbers[-1]])} could be people, or how many there are"
        return Problem(view.where(row, numbers[-1]), f"{cause} {doubt}", remedy)
    return Problem(view.where(row, min(headings)), f"{cause} no column with names was found", remedy)


def _heads_a_duty(heading: Value) -> bool:
    words = v.heading_words(heading)
    return role_of(heading) == START or (bool(words) and words <= v.SHIFT | v.TIME | {"code", "type"})


def _is_a_date(value: Value) -> bool:
    mark = day_mark(date_and_minute(value)[0])
    return bool(mark and mark.month and not text(value).isdigit())
