"""The Summary: the state at a glance, the figures, and how to use the workbook."""

from collections.abc import Iterator, Sequence

from ...model.codes import OFF
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ...model.schedule import Schedule
from ...model.settings import BY_PATTERN, BY_SQUADS, BY_STAFF, TYPED
from ..layout import CALC, REQUESTS, REQUIREMENTS, SQUAD_PREFIX, SUMMARY
from ..sheet import address
from . import theme
from .cell_codes import day_off_as_shown, shifts_as_shown
from .charts import LEGEND_BELOW, axis
from .days import banner, day_box, day_headings, flag_row, fortnights, period_words, times_row
from .page import Live, Page, serial
from .pattern_words import pattern_in_words
from .plan_words import plan_in_words
from .staff_words import staff_plan_in_words, typed_plan_in_words
from .status import Status

_SIDE = 2
_WIDTH = _SIDE + CYCLE_DAYS
_FIGURE_SPAN, _CHECK_SPAN = 9, 3
_MOST_SQUADS_NAMED = 12
_IN_WORDS = {
    BY_SQUADS: plan_in_words,
    BY_STAFF: staff_plan_in_words,
    BY_PATTERN: pattern_in_words,
    TYPED: typed_plan_in_words,
}


def write_summary(page: Page, report: Report, status: Status, visible: Sequence[str], hidden: Sequence[str]) -> None:
    """It links to the sheets that are `visible`, and names the input sheets that are `hidden`."""
    page.widths(range(_WIDTH), 9.7)
    is_short = report.period.days <= CYCLE_DAYS
    page.begin(report.title("Schedule"), period_words(report), theme.NAVY, landscape=is_short, on_one_page=True)
    banner(page, 2, _WIDTH, status.headline, 15)
    page.put(3, 0, status.inputs_note, theme.SUBTITLE | theme.LEFT, _WIDTH)
    page.colour_when([(3, 0), (3, _WIDTH - 1)], [('LEFT($A$4,14)="Inputs changed"', theme.CAUTION | theme.BOLD)])
    row = 4
    for days in fortnights(report):
        row = _days(page, report, status, days, row)
    row = max(_figures(page, report, row + 1), _checks(page, status, row + 1))
    for notice in report.notices:
        row = page.prose(row, notice, _WIDTH, theme.PROSE | theme.CAUTION | theme.LEFT)
    row = _chart(page, report, status, row)
    row = page.section(row, "How to use it")
    for label, words in _how_to(report.schedule, hidden):
        page.put(row, 0, label, theme.BASE | theme.BOLD, span=_SIDE)
        page.put(row, _SIDE, words, theme.BASE, span=_WIDTH - _SIDE)
        row += 1
    tabs = [name for name in visible if name.startswith(SQUAD_PREFIX)]
    row = _links(page, tabs, row + 1)
    _links(page, [name for name in visible if name not in (*tabs, SUMMARY)], row)


def _how_to(schedule: Schedule, hidden: Sequence[str]) -> Iterator[tuple[str, str]]:
    one, other, *_ = [*shifts_as_shown(schedule), "0600", "1400"]
    off = day_off_as_shown(schedule)
    minimums = "Posts" if REQUIREMENTS in hidden else "Posts or Requirements"
    asking = "" if REQUESTS in hidden else " What people ask for goes on Requests."
    yield "Someone is away", "Type SICK or LEAVE in their cell on their squad's tab. Every flag updates at once."
    yield (
        "Fill a gap",
        f"Hold someone over ({one}+2), move them ({other}), or call them in: type a shift over their {off}.",
    )
    yield "Ask who to call", "Save, and press Check in the window (vlsched-xl check FILE) for the cheapest legal cover."
    yield (
        "Posts change",
        f"Edit {minimums}, save, close, and press Build (vlsched-xl build FILE). What you typed stays.",
    )
    yield (
        "People change",
        f"Leave that is booked ahead goes on Leave, and joiners and leavers on Staff.{asking} Then build.",
    )
    yield "The next period", "Save, and press Next period (vlsched-xl build FILE --next)."
    if hidden:
        yield (
            "More sheets",
            f"Hidden while unused: {', '.join(hidden)}. To get one, right-click any tab and choose Unhide.",
        )


def _links(page: Page, sheets: Sequence[str], top: int) -> int:
    for index, name in enumerate(sheets):
        down, column = divmod(index, _WIDTH)
        page.link(top + down, column, name)
    return top + -(-len(sheets) // _WIDTH)


def _days(page: Page, report: Report, status: Status, days: range, row: int) -> int:
    roster, columns = report.schedule.roster, range(_SIDE, _SIDE + len(days))
    page.put(row, 0, "", theme.HEAD, span=_SIDE)
    day_headings(page, report, row, columns, days.start)
    windows = [status.slots.of_day(day) for day in days]
    who = "Lines" if roster.grouped else "Squads"
    if report.schedule.has_own_days:
        who = "People"
    for offset, label in enumerate(("Cover", "When", f"{who} off"), 1):
        page.put(row + offset, 0, label, theme.LABEL, span=_SIDE)
    page.sheet.set_row(row + 1, 20)
    flag_row(page, report, row + 1, columns, list(map(status.slots.flag, windows)))
    times_row(page, row + 2, columns, list(map(status.slots.when, windows)))
    lines = 1
    for day, column in zip(days, columns, strict=True):
        words: str | Live = _who_is_off(report.schedule, day)
        if report.schedule.has_own_days:
            words = status.calc.keep(status.guards.count_words(day, None, [OFF]))
        page.put(row + 3, column, words, day_box(report, day, theme.BOX | theme.SMALL | {"text_wrap": True}))
        lines = max(lines, page.lines_needed(words, column) if isinstance(words, str) else 1)
    page.sheet.set_row(row + 3, 12.5 * lines + 4)
    return row + 4


def _who_is_off(schedule: Schedule, day: int) -> str:
    roster = schedule.roster
    if roster.grouped:
        return f"{sum(schedule.line_code(line.id, day) == OFF for line in roster.lines)} of {len(roster.lines)}"
    off = [name for name, members in roster.squads().items() if schedule.line_code(members[0].id, day) == OFF]
    return ", ".join(off) if len(off) <= _MOST_SQUADS_NAMED else f"{len(off)} squads"


def _figures(page: Page, report: Report, row: int) -> int:
    row = page.section(row, "The plan")
    for label, words in _IN_WORDS[report.schedule.planned_by](report):
        page.put(row, 0, label, theme.ROW | {"font_color": theme.MUTED}, span=_SIDE)
        row = page.prose(row, words, _FIGURE_SPAN, theme.ROW | {"text_wrap": True}, column=_SIDE)
    return row


def _checks(page: Page, status: Status, row: int) -> int:
    left = _WIDTH - _CHECK_SPAN - 1
    page.put(row, left, "Live checks", theme.SECTION)
    for at, (label, count) in enumerate(status.checks, row + 1):
        page.put(at, left, label, theme.ROW | {"font_color": theme.MUTED}, span=_CHECK_SPAN)
        page.put(at, _WIDTH - 1, count, theme.ROW | theme.BOLD | {"align": "center"})
    bottom = row + len(status.checks)
    first, last = (row + 1, _WIDTH - 1), (bottom, _WIDTH - 1)
    page.colour_when([first, first], [(f"{address(first)}>0", theme.SHORT)])
    page.colour_when([first, last], [(f"{address(first)}>0", theme.CAUTION)])
    return bottom + 1


def _chart(page: Page, report: Report, status: Status, row: int) -> int:
    slots, workbook = status.slots, page.formats.workbook
    chart = workbook.add_chart({"type": "scatter", "subtype": "straight"})
    first = serial(report.period.start)
    times = status.calc.constants([first + (slot + 0.5) / slots.grid.per_day for slot in range(slots.size)])
    for name, colour, width in (("On post", theme.SKY, 2.25), ("Minimum", theme.NAVY, 1.25)):
        cells = {"categories": f"={CALC}!{times}", "values": f"={CALC}!{slots.cells(name.lower())}"}
        chart.add_series({"name": name, "line": {"color": colour, "width": width}} | cells)
    last = first + slots.size / slots.grid.per_day
    days_apart = len(fortnights(report))
    chart.set_x_axis(axis(number_format="ddd d", grid=True, min=first, max=last, major_unit=days_apart))
    chart.set_y_axis(axis("People", "0", grid=True, min=0))
    chart.set_legend(LEGEND_BELOW)
    return page.chart(row, chart, "People on post against the minimum", page.pixels(_WIDTH), rows=13)
