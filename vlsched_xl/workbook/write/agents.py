"""The sheet Agents needed: the minimums that the sheet Calls comes to."""

from ...model.clock import DAY_NAMES, SATURDAY, clock
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ..layout import AGENTS, CALLS
from . import theme
from .page import Page
from .status import Status

_HEADER = 4


def write_agents(page: Page, report: Report, status: Status) -> None:
    """Laid out like Requirements, for the hours in which any calls come."""
    assert report.inputs.calls
    agents, settings, period = report.inputs.calls.agents, report.inputs.settings, report.period
    days = range(agents.cycle_days)
    if agents.cycle_days == CYCLE_DAYS:
        columns = {period.fortnight_day(day): f"{period.on(day):%a} {period.on(day).day}" for day in days}
    else:
        columns = {day: DAY_NAMES[agents.weekday(day)] for day in sorted(days, key=agents.weekday)}
    # The name by which the next build knows that this sheet is ours.
    status.calc.define(CALLS.lower(), status.calc.constants([settings.handle_time]))
    page.widths(range(len(columns) + 1), 10)
    subtitle = f"To answer {settings.service_level}, at {settings.handle_time:g} s a call."
    page.begin(report.title(AGENTS), subtitle, theme.ORANGE, landscape=False, on_one_page=True)
    words = (
        f"These are the fewest agents on the phones, by Erlang C. To change them, change {CALLS}, or Handle time or "
        "Service level on Settings, and build again."
    )
    page.prose(2, words, len(columns) + 1)
    page.sheet.set_row(_HEADER - 1, 6)
    for column, heading in enumerate(["Time", *columns.values()]):
        page.put(_HEADER, column, heading, theme.HEAD)
    busy = [slot for slot in range(agents.per_day) if any(agents.day(day)[slot] for day in days)] or [0]
    for row, slot in enumerate(range(busy[0], busy[-1] + 1), _HEADER + 1):
        page.put(row, 0, clock(slot * agents.slot), theme.BOX | {"bg_color": theme.WEEKEND})
        for column, day in enumerate(columns, 1):
            shade = {"bg_color": theme.WEEKEND} if agents.weekday(day) >= SATURDAY else {}
            page.put(row, column, agents.day(day)[slot], theme.BOX | shade)
    page.sheet.freeze_panes(_HEADER + 1, 1)
