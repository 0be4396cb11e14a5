"""The Cover sheet: the gaps at the time of the build, and who could fill them."""

from collections.abc import Iterable

from ...model.clock import day_label, span
from ...model.coverage import Shortage
from ...model.proposals import Proposal
from ...model.report import Report
from ...model.spelling.values import Value
from . import theme
from .cell_codes import day_off_as_shown
from .money_formats import money_column
from .page import Column, Page

_WIDTHS = (14, 28, 9, 14, 15, 16, 12)


def write_cover(page: Page, report: Report) -> None:
    """What to type comes first."""
    page.widths_in_turn(_WIDTHS)
    page.begin(
        report.title("Cover"),
        "As of the last build. After more edits, press Check (vlsched-xl check FILE).",
        theme.RED,
        landscape=False,
    )
    cover, row = report.cover, 3
    if stopped := cover.why_stopped(report.period):
        row = page.prose(row, stopped, len(_WIDTHS), theme.PROSE | theme.CAUTION) + 1
    if cover.proposals:
        row = _proposals(page, report, row) + 1
    if newcomers := dict.fromkeys(p.row.who for p in cover.proposals if p.new_row):
        off = day_off_as_shown(report.schedule)
        words = (
            f"These have no line, so first add a row for each, with {off} on the other days: {', '.join(newcomers)}."
        )
        row = page.prose(row, words, len(_WIDTHS)) + 1
    to_come = [gap for gap in cover.remaining if gap.day >= cover.first_day]
    if searched := [gap for gap in to_come if cover.stopped_at is None or gap.day < cover.stopped_at]:
        row = _gaps(page, report, row, "What no legal cover was found for", searched)
    if unsearched := to_come[len(searched) :]:
        row = _gaps(page, report, row, "What was not searched within the Time limit", unsearched)
    if len(to_come) < len(cover.remaining):
        first_day = day_label(report.period.on(cover.first_day))
        past = f"Days before {first_day} count as past, so no cover is proposed for them."
        row = page.prose(row, past, len(_WIDTHS)) + 1
    if shortages := report.coverage.shortages():
        row = _gaps(page, report, row, "The shortages", shortages)
    if open_duties := report.coverage.open_duties():
        _gaps(page, report, row, "What only open lines cover", open_duties)


def _proposals(page: Page, report: Report, row: int) -> int:
    what = report.cover.title
    row = page.section(row, f"{what}: type these codes on the squad tabs")
    columns = [Column(heading) for heading in ("Day", "Who", "Squad", "Now", "Type", "Kind")]
    columns.append(money_column("Extra pay", report.inputs.settings.currency, digits=theme.HUNDREDTHS))
    return page.table(row, columns, [_in_words(report, proposal) for proposal in report.cover.proposals])


def _in_words(report: Report, proposal: Proposal) -> list[Value]:
    schedule, row = report.schedule, proposal.row
    now, to_type = schedule.shown(row, proposal.day), schedule.codes.shown(proposal.code)
    return [day_label(report.period.on(proposal.day)), row.who, row.squad, now, to_type, proposal.kind, proposal.pay]


def _gaps(page: Page, report: Report, row: int, heading: str, gaps: Iterable[Shortage]) -> int:
    columns = [Column("Day"), Column("Time"), Column("Missing", "0", span=2)]
    rows = [(day_label(report.period.on(gap.day)), span(gap.start, gap.end), _missing(gap)) for gap in gaps]
    return page.table(page.section(row, heading), columns, rows) + 1


def _missing(shortage: Shortage) -> int | str:
    return f"{shortage.missing} {shortage.skill}" if shortage.skill else shortage.missing
