"""The Cover sheet: the gaps at the time of the build, and who could fill them."""

from collections.abc import Iterable

from ...model.clock import day_label, span
from ...model.coverage import Shortage
from ...model.report import Report
from . import theme
from .cell_codes import day_off_as_shown
from .money_formats import money_column
from .page import Column, Page

_WIDTHS = (14, 28, 9, 14, 15, 16, 12)


def _missing(shortage: Shortage) -> int | str:
    return f"{shortage.missing} {shortage.skill}" if shortage.skill else shortage.missing


def write_cover(page: Page, report: Report) -> None:
    for column, width in enumerate(_WIDTHS):
        page.widths([column], width)
    page.begin(
        report.title("Cover"),
        "As of the last build. After more edits, run: vlsched-xl check FILE",
        theme.RED,
        landscape=False,
    )
    cover, row = report.cover, 3
    shown = report.schedule.codes.shown

    def listing(row: int, heading: str, shortages: Iterable[Shortage]) -> int:
        rows = [(day_label(report.period.on(s.day)), span(s.start, s.end), _missing(s)) for s in shortages]
        return (
            page.table(page.section(row, heading), [Column("Day"), Column("Time"), Column("Missing", "0", 2)], rows) + 1
        )

    if cover.proposals:
        row = page.section(row, "The cheapest legal cover: type these codes on the squad tabs")
        columns = [
            *map(Column, ("Day", "Who", "Squad", "Now", "Type", "Kind")),
            money_column("Extra pay", report.inputs.settings.currency, digits=theme.HUNDREDTHS),
        ]
        rows = [
            (
                day_label(report.period.on(p.day)),
                p.row.who,
                p.row.squad,
                report.schedule.shown(p.row, p.day),
                shown(p.code),
                p.kind,
                p.pay,
            )
            for p in cover.proposals
        ]
        row = page.table(row, columns, rows) + 1
    if newcomers := dict.fromkeys(p.row.who for p in cover.proposals if p.new_row):
        off = day_off_as_shown(report.schedule)
        words = (
            f"These have no line, so first add a row for each, with {off} on the other days: {', '.join(newcomers)}."
        )
        row = page.prose(row, words, len(_WIDTHS)) + 1
    if to_come := [gap for gap in cover.remaining if gap.day >= cover.first_day]:
        row = listing(row, "What no legal cover was found for", to_come)
    if len(to_come) < len(cover.remaining):
        first_day = day_label(report.period.on(cover.first_day))
        past = f"Days before {first_day} count as past, so no cover is proposed for them."
        row = page.prose(row, past, len(_WIDTHS)) + 1
    if shortages := report.coverage.shortages():
        row = listing(row, "The shortages", shortages)
    if open_duties := report.coverage.open_duties():
        listing(row, "What only open lines cover", open_duties)
