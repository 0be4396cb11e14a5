"""The Cover sheet: the shortages at the time of the build, and who could fill them."""

from collections.abc import Iterable

from ...model.clock import day_label, span
from ...model.coverage import Shortage
from ...model.report import Report
from . import theme
from .page import Column, Page

_WIDTHS = (14, 28, 9, 13, 13, 14, 12)


def write_cover(page: Page, report: Report) -> None:
    for column, width in enumerate(_WIDTHS):
        page.widths([column], width)
    page.begin(
        report.title("Cover"),
        "As of the last build. After more edits, run: vlsched-xl check FILE",
        theme.RED,
        landscape=False,
    )
    schedule, cover, row = report.schedule, report.cover, 3

    def listing(row: int, heading: str, shortages: Iterable[Shortage]) -> int:
        rows = [(day_label(schedule.date(s.day)), span(s.start, s.end), s.missing) for s in shortages]
        return (
            page.table(page.section(row, heading), [Column("Day"), Column("Time"), Column("Missing", "0", 2)], rows) + 1
        )

    if cover.proposals:
        row = page.section(row, "The cheapest legal cover: type these codes on the squad tabs")
        columns = [*map(Column, ("Day", "Who", "Squad", "Now", "Type", "Kind")), Column("Extra pay", "#,##0.00")]
        rows = [
            (day_label(schedule.date(p.day)), p.row.who, p.row.squad, p.row.cells[p.day], p.code, p.kind, p.pay)
            for p in cover.proposals
        ]
        row = page.table(row, columns, rows) + 1
    if cover.remaining:
        row = listing(row, "What no legal cover can fill", cover.remaining)
    listing(row, "The shortages", report.coverage.shortages())
