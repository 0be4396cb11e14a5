"""The Sickness sheet: how the allowance follows from the history, and what the roster withstands."""

from ...model.clock import day_label
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ...model.sick_study import MOST_EXCEEDED, REFERENCE_PEOPLE, SIGNIFICANCE
from ...model.sickness import SickStudy
from ..layout import CALC
from . import theme
from .calc import Calc
from .page import Column, Page, axis
from .status import Status

_WIDTH = 6


def write_sickness(page: Page, report: Report, status: Status) -> None:
    risk, calc = report.risk, status.calc
    assert risk
    study = risk.study
    page.widths(range(_WIDTH), 18)
    subtitle = f"{len(study.records):,} records from {study.records[0].day} to {study.records[-1].day}"
    page.begin(
        report.title("Sick allowance"),
        subtitle,
        theme.ORANGE,
        landscape=False,
        on_one_page=report.period.days <= CYCLE_DAYS,
    )
    row = 3
    for warning in study.warnings:
        row = page.prose(row, warning, _WIDTH, theme.PROSE | theme.CAUTION)
    if study.fitted < len(study.records):
        row = (
            page.table(
                page.section(row, "The working"), [Column("Step"), Column("Result", span=_WIDTH - 1)], _steps(study)
            )
            + 1
        )
    columns = [
        Column("Applies to", span=2),
        Column("Records", "0"),
        Column("Mean rate", theme.PERCENT),
        Column("Allowance", theme.PERCENT, 2),
    ]
    row = page.table(
        row, columns, [(g.label, g.records, g.mean, g.allowance) for g in dict.fromkeys(study.groups.values())]
    )
    row = page.section(_chart(page, study, calc, row), "What the roster withstands")
    words = "The simulated chance that some slot falls short if each guard is sick independently. "
    words += "It leaves out leave, standby hold-overs and call-ins."
    columns = [
        Column("Day", span=2),
        Column("At the mean sick rate", theme.PERCENT, 2),
        Column("At the allowance's rate", theme.PERCENT, 2),
    ]
    days = map(day_label, report.period.dates)
    page.table(page.prose(row, words, _WIDTH), columns, zip(days, risk.at_mean, risk.at_allowance, strict=True))


def _steps(study: SickStudy) -> list[tuple[str, str]]:
    held_out = len(study.records) - study.fitted

    def verdict(p: float | None) -> str:
        if p is None:
            return "Not tested: there are too few records of each, or only one kind."
        return (
            f"They differ (p = {p:.4f})."
            if p < SIGNIFICANCE
            else f"No real difference (p = {p:.2f}), so they share an allowance."
        )

    small = (
        "Most records have nobody sick, so one rate says little. The allowance is the percentile for "
        f"{REFERENCE_PEOPLE} people at the mean rate, and a record exceeds it only by a whole person."
    )
    return [
        *([("Small counts", small)] if study.small_counts else []),
        (
            "Split",
            f"The first {study.fitted:,} records set the allowance; the last {held_out:,} are held out to check it.",
        ),
        ("Weekdays", verdict(study.weekday_p)),
        ("Shifts", verdict(study.shift_p)),
        ("Percentile", f"{study.percentile:g}: the lowest from 90 up that passes the check, or else the highest."),
        (
            "Hold-out check",
            f"Exceeded in {study.exceeded} of {held_out} records; up to {MOST_EXCEEDED:.0%} of them may be.",
        ),
    ]


def _chart(page: Page, study: SickStudy, calc: Calc, row: int) -> int:
    records = study.records
    chart = page.formats.workbook.add_chart({"type": "scatter"})
    limits = [study.rate_of(record.day.weekday(), record.shift).allowance for record in records]
    parts = (
        ("Fitted", range(study.fitted), theme.BLUE, [record.rate for record in records]),
        ("Held out", range(study.fitted, len(records)), theme.ORANGE, [record.rate for record in records]),
        ("Allowance", range(len(records)), theme.RED, limits),
    )
    for name, indices, colour, rates in (part for part in parts if part[1]):
        chart.add_series(
            {
                "name": name,
                "categories": f"={CALC}!{calc.constants([index + 1 for index in indices])}",
                "values": f"={CALC}!{calc.constants([rates[index] for index in indices])}",
                "marker": {
                    "type": "circle",
                    "size": 2 if rates is limits else 3,
                    "fill": {"color": colour},
                    "border": {"color": colour},
                },
            }
        )
    chart.set_x_axis(axis("Record, oldest first", "0", min=0, max=len(records)))
    chart.set_y_axis(axis("Sick rate", "0%", grid=True, min=0))
    chart.set_legend({"position": "bottom", "font": {"size": 9, "color": theme.MUTED}})
    return page.chart(row, chart, "Sick rates against the allowance", page.pixels(_WIDTH))
