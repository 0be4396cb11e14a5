"""The Shift counts sheet: the people on each shift of the rostered scheme, and how the heuristic reasoned."""

from ...model.analyses import Counts
from ...model.clock import DAY_NAMES, WEEK_DAYS, span
from ...model.demand import Demand
from ...model.report import Report
from ...model.spelling.values import Value
from . import theme
from .page import Column, Page

_COLUMNS_BESIDE_THE_HOLD_OVERS = 5


def write_counts(page: Page, report: Report) -> None:
    """For a plan by squads."""
    counts, width = report.solved.counts, _COLUMNS_BESIDE_THE_HOLD_OVERS + report.inputs.settings.max_hold
    page.widths(range(width), 15)
    subtitle = "The least that covers the bare minimum, with no allowance and no named people."
    page.begin(report.title("Shift counts"), subtitle, theme.ORANGE, landscape=False)
    row = 3
    if counts and counts.billable is not None:
        heading = f"Scheme {counts.scheme.name}: {counts.billable:,.1f} billable hours a week ({counts.proof})"
        row = _table(page, report, counts, page.section(row, heading)) + 1
    page.sheet.set_h_pagebreaks([row])
    row = page.section(row, "How the scheme Heuristic was found")
    page.table(row, [Column("Step"), Column("Reasoning", span=width - 1)], report.solved.comparison.reasoning)


def _table(page: Page, report: Report, counts: Counts, row: int) -> int:
    holds = range(1, report.inputs.settings.max_hold + 1)
    columns = [
        Column("Day"),
        Column("Shift"),
        Column("People", "0"),
        *(Column(f"Held over {hours} h or more", '0;;"–"') for hours in holds),
        Column("Cost of one person", "0.00"),
        Column("Billable hours", theme.TENTHS),
    ]
    rows: list[list[Value]] = []
    for count in counts.rows:
        day, shift = _day_name(report.cycle_minimum, count.day), span(count.shift.start, count.shift.end)
        rows.append([day, shift, count.people, *count.held, count.unit_cost, count.cost])
    return page.table(row, columns, rows)


def _day_name(cycle: Demand, day: int) -> str:
    weekday = DAY_NAMES[cycle.weekday(day)]
    return weekday if cycle.cycle_days == WEEK_DAYS else f"{weekday}, week {day // WEEK_DAYS + 1}"
