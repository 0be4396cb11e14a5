"""The Coverage map: people on post less the minimum, slot by day."""

from ...model.clock import HOUR, PERIOD_DAYS, clock
from ...model.report import Report
from ..layout import MASTER, SUMMARY
from ..sheet import address
from . import theme
from .calc import NEVER
from .days import banner, day_headings, flag_row, period_words
from .page import BLANK, Live, Page
from .status import Status

_HEADER = 5
_PLENTY = 5
_LEGEND = (
    ("Too few", theme.SHORT),
    ("0 spare", theme.CAUTION),
    ("Some spare", theme.GOOD),
    (f"{_PLENTY} or more", theme.PLENTY),
)


def write_coverage(page: Page, report: Report, status: Status) -> None:
    slots, grid = status.slots, report.coverage.grid
    days = range(1, 1 + -(-slots.size // grid.per_day))
    page.widths([0], 8)
    page.widths(days, 8.5)
    page.begin(report.title("Coverage"), period_words(report), theme.NAVY, landscape=False, pages_tall=1)
    page.link(0, days[-2], SUMMARY)
    page.link(0, days[-1], MASTER)
    banner(page, 2, len(days) + 1, status.headline, 11)
    after = " The last column is the end of the last night." * (len(days) > PERIOD_DAYS)
    page.put(3, 0, f"People on post less the minimum.{after}", theme.SUBTITLE | theme.SMALL)
    for column, (label, colours) in zip(days[-len(_LEGEND) :], _LEGEND, strict=True):
        page.put(3, column, label, theme.BOX | colours | {"font_size": 8, "bold": False})
    page.sheet.set_row(4, 6)
    page.put(_HEADER, 0, "Time", theme.HEAD)
    day_headings(page, report, _HEADER, days)
    page.put(_HEADER + 1, 0, "Day", theme.BOX | {"bg_color": theme.PANEL})
    windows = [range(first, min(first + grid.per_day, slots.size)) for first in range(0, slots.size, grid.per_day)]
    flag_row(page, _HEADER + 1, days, list(map(slots.flag, windows)), small=True)
    top = _HEADER + 2
    for index in range(grid.per_day):
        on_the_hour = index * grid.slot % HOUR == 0
        page.put(
            top + index,
            0,
            clock(index * grid.slot),
            theme.BOX | theme.SMALL | {"bg_color": theme.PANEL, "bold": on_the_hour},
        )
    style = (
        theme.BOX | theme.SMALL | {"border_color": "#FFFFFF", "num_format": '+0;"short "0;0', "font_color": theme.MUTED}
    )
    for slot, spare in enumerate(slots.spare):
        day, index = divmod(slot, grid.per_day)
        cell, slack = slots.reference("spare", slot), slots.reference("slack", slot)
        closed = slots.slack[slot] == NEVER and not spare
        page.put(
            top + index,
            days[day],
            Live(f'IF(AND({slack}={NEVER},{cell}=0),"{BLANK}",{cell})', BLANK if closed else spare),
            style,
        )
    first = address((top, 1))
    tests = "<0", "=0", f"<{_PLENTY}", f">={_PLENTY}"
    rules = [
        (f"AND(ISNUMBER({first}),{first}{test})", colours) for test, (_, colours) in zip(tests, _LEGEND, strict=True)
    ]
    page.colour_when([(top, 1), (top + grid.per_day - 1, days[-1])], rules)
    page.sheet.freeze_panes(top, 1)
