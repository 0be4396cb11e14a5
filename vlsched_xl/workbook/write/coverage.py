"""The Coverage map: people on post less the minimum, slot by day."""

from ...model.clock import DAY, HOUR, clock
from ...model.report import Report
from ..layout import MASTER, SUMMARY
from ..sheet import address
from . import theme
from .calc import NEVER
from .calc_slots import Slots
from .days import banner, day_headings, day_width, days_by_page, flag_row, period_words, starts_with
from .page import BLANK, Live, Page
from .status import Status

HEADER = 5
_PLENTY = 5
_LEGEND = (
    ("Too few", theme.SHORT),
    ("0 spare", theme.CAUTION),
    ("Some spare", theme.GOOD),
    (f"{_PLENTY} or more", theme.PLENTY),
)


def day_columns(report: Report) -> range:
    """Where the map has its days, and the morning after if a night runs into it."""
    return range(1, 1 + -(-report.coverage.end // DAY))


def write_coverage(page: Page, report: Report, status: Status) -> None:
    """Every cell is live."""
    slots, grid, days = status.slots, report.coverage.grid, day_columns(report)
    first_page = days_by_page(days)[0]
    page.widths([0], 8)
    page.widths(days, day_width(8.5, report))
    page.begin(report.title("Coverage"), period_words(report), theme.NAVY, landscape=False, on_one_page=True)
    page.link(0, first_page[-2], SUMMARY)
    page.link(0, first_page[-1], MASTER)
    banner(page, 2, len(days) + 1, status.headline, 11)
    after = " The last column is the end of the last night." if len(days) > report.period.days else ""
    of_skills = ", or the same for a skill if that is less" if report.coverage.skills else ""
    page.put(
        3,
        0,
        f"People on post less the minimum{of_skills}.{after}",
        theme.SUBTITLE | theme.SMALL | {"shrink": True},
        first_page[-len(_LEGEND) - 1],
    )
    legend = [_LEGEND[0], ("Open line", theme.OPEN), *_LEGEND[1:]] if report.schedule.is_named else _LEGEND
    for column, (label, colours) in zip(first_page[-len(legend) :], legend, strict=True):
        page.put(3, column, label, theme.BOX | colours | {"font_size": 8, "bold": False, "shrink": True})
    page.sheet.set_row(4, 6)
    page.put(HEADER, 0, "Time", theme.HEAD)
    day_headings(page, report, HEADER, days)
    page.put(HEADER + 1, 0, "Day", theme.BOX | {"bg_color": theme.PANEL})
    windows = [range(first, min(first + grid.per_day, slots.size)) for first in range(0, slots.size, grid.per_day)]
    flag_row(page, report, HEADER + 1, days, list(map(slots.flag, windows)), small=True)
    top = HEADER + 2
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
    for slot in range(slots.size):
        day, index = divmod(slot, grid.per_day)
        page.put(top + index, days[day], _spare(report, slots, slot), style)
    first = address((top, 1))
    tests = "<0", "=0", f"<{_PLENTY}", f">={_PLENTY}"
    rules = [(f"AND(ISNUMBER({first}),{first}{test})", look) for test, (_, look) in zip(tests, _LEGEND, strict=True)]
    rules.append((starts_with(first, "open"), theme.OPEN))
    page.colour_when([(top, 1), (top + grid.per_day - 1, days[-1])], rules)
    page.sheet.freeze_panes(top, 1)


def _spare(report: Report, slots: Slots, slot: int) -> Live:
    """Blank where the site is closed and nobody is there."""
    cell, slack, filled = (slots.reference(name, slot) for name in ("spare", "slack", "filled"))
    formula = f'IF(AND({slack}={NEVER},{cell}=0),"{BLANK}",{cell})'
    if report.schedule.is_named:
        formula = f'IF({filled}<0,{filled},IF({cell}<0,"open "&(0-{cell}),{formula}))'
    spare = slots.spare[slot]
    if slots.filled[slot] < 0:
        return Live(formula, slots.filled[slot])
    if spare < 0:
        return Live(formula, f"open {-spare}")
    return Live(formula, BLANK if slots.slack[slot] == NEVER and not spare else spare)
