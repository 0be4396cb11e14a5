"""The Shift counts sheet: step 6 for the rostered scheme, and how the heuristic reasoned."""

from ...model.clock import DAY_NAMES, WEEK_DAYS, span
from ...model.report import Report
from ...model.spelling import Value
from . import theme
from .page import Column, Page


def write_counts(page: Page, report: Report) -> None:
    counts, grid = report.solved.counts, report.cycle_minimum
    holds = range(1, report.inputs.settings.max_hold + 1)
    width = 5 + len(holds)
    page.widths(range(width), 15)
    page.begin(
        report.title("Shift counts"),
        "The least that covers the bare minimum, with no allowance and no named people.",
        theme.ORANGE,
        landscape=False,
    )
    row = 3
    if counts and counts.billable is not None:
        row = page.section(
            row, f"Scheme {counts.scheme.name}: {counts.billable:,.1f} billable hours a week ({counts.proof})"
        )
        columns = [
            Column("Day"),
            Column("Shift"),
            Column("People", "0"),
            *(Column(f"Held over {n} h or more", '0;;"–"') for n in holds),
        ]
        columns += [Column("Cost of one person", "0.00"), Column("Billable hours", theme.TENTHS)]
        week = "" if grid.cycle_days == WEEK_DAYS else ", week {}"
        rows: list[tuple[Value, ...]] = [
            (
                DAY_NAMES[grid.weekday(c.day)] + week.format(c.day // WEEK_DAYS + 1),
                span(c.shift.start, c.shift.end),
                c.people,
                *c.held,
                c.unit_cost,
                c.cost,
            )
            for c in counts.rows
        ]
        row = page.table(row, columns, rows) + 1
    page.sheet.set_h_pagebreaks([row])
    row = page.section(row, "How the scheme Heuristic was found")
    page.table(row, [Column("Step"), Column("Reasoning", span=width - 1)], report.solved.comparison.reasoning)
