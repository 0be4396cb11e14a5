"""Find a squad tab's row of headings, and our columns among the user's."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date

from ...model.codes import is_known
from ...model.schedule import Schedule
from ...model.spelling.days import calendar_date
from ...model.spelling.values import name_key, text
from ..layout import CALC, CHECK_HEADING, CONTRACT_HEADING, HOURS_HEADING, OPEN_LINE, TabColumns
from ..sheet import Sheet, address, by_row
from .headings import HEADER_SEARCH_ROWS
from .log import Log, fits


def header_row(sheet: Sheet) -> int | None:
    """The row with ID, Name and dates, if the sheet has one."""
    rows = by_row({(row, at): cell for (row, at), cell in sheet.cells.items() if row < HEADER_SEARCH_ROWS})
    for row, cells in rows.items():
        values = [cell.value for cell in cells.values()]
        if {"id", "name"} <= set(map(name_key, values)) and any(isinstance(value, date) for value in values):
            return row
    return None


def tab_columns(sheet: Sheet, header: int, issued: Schedule, log: Log) -> TabColumns | None:
    """None where a day has no column, which is a fault."""
    headed: dict[str | date, list[int]] = {}
    for column in sorted(column for row, column in sheet.cells if row == header):
        value = sheet[header, column].value
        heading = calendar_date(value) if fits(calendar_date, value) else name_key(value)
        headed.setdefault(heading, []).append(column)
    if missing := [day for day in issued.period.dates if day not in headed]:
        remedy = (
            "If a cell was inserted or deleted above it, undo that; or else put the date back. "
            "To change the period, use Start date and Period days on Settings, or --next."
        )
        log.fault(sheet.where((header, headed["name"][0])), f"no column in this row is headed {missing[0]}", remedy)
        return None

    def only(heading: str | date, belongs: Callable[[str], bool]) -> int:
        return _only(sheet, header, headed[heading], belongs, log)

    ids = {name_key(row.id) for row in issued.rows}
    names = {OPEN_LINE, *(name_key(row.name) for row in issued.rows)}
    theirs = Counter(at for (_, at), cell in sheet.cells.items() if not cell.blank and CALC not in cell.formula)

    def live(title: str, otherwise: int) -> int:
        """The user may have a column of the same name; ours holds nothing of theirs."""
        titled = (column for column in headed.get(name_key(title), ()) if sheet[header, column].value == title)
        return min(titled, key=theirs.__getitem__, default=otherwise)

    beyond = sheet.size.columns
    hours = live(HOURS_HEADING, beyond)
    check = live(CHECK_HEADING, max(beyond, hours + 1))
    return TabColumns(
        id=only("id", lambda typed: name_key(typed) in ids),
        name=only("name", lambda typed: name_key(typed) in names),
        days=tuple(only(day, lambda typed: is_known(issued.codes.read(typed))) for day in issued.period.dates),
        hours=hours,
        check=check,
        contract=live(CONTRACT_HEADING, max(beyond, hours + 1, check + 1)) if issued.has_own_days else None,
    )


def _only(sheet: Sheet, header: int, columns: Sequence[int], belongs: Callable[[str], bool], log: Log) -> int:
    """A column of the user's may share a heading with ours. If it holds the same things too, neither can be trusted."""
    if len(columns) == 1:
        return columns[0]
    below = [(at, text(cell.value)) for (row, at), cell in sheet.cells.items() if row > header and not cell.blank]
    fitting = Counter(at for at, typed in below if at in columns and belongs(typed))
    best, second, *_ = sorted(columns, key=lambda column: -fitting[column])
    if fitting[second]:
        cause = f"this column has the same heading as {address((header, best))}, and the live flags watch only one"
        log.fault(sheet.where((header, second)), cause, "Delete the one that was added, or give it another heading.")
    return best
