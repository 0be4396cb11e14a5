"""The Sickness sheet: how the allowance follows from the history, and what the roster withstands."""

from ...model.clock import day_label
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ...model.sick_study import MOST_EXCEEDED, REFERENCE_PEOPLE, SIGNIFICANCE
from ...model.sickness import SickStudy
from ..layout import CALC
from . import theme
from .calc import Calc
from .charts import LEGEND_BELOW, axis
from .page import Column, Page
from .status import Status

_WIDTH = 6


def write_sickness(page: Page, report: Report, status: Status) -> None:
    """Where Sick allowance is history."""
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
        row = page.section(row, "The working")
        row = page.table(row, [Column("Step"), Column("Result", span=_WIDTH - 1)], _steps(study)) + 1
    columns = [
        Column("Applies to", span=2),
        Column("Records", "0"),
        Column("Mean rate", theme.PERCENT),
        Column("Allowance", theme.PERCENT, 2),
    ]
    groups = dict.fromkeys(study.groups.values())
    row = page.table(row, columns, [(group.label, group.records, group.mean, group.allowance) for group in groups])
    row = _chart(page, study, calc, row)
    if report.period.days > CYCLE_DAYS:
        page.sheet.set_h_pagebreaks([row])
    row = page.section(row, "What the roster withstands")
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
        ("Weekdays", _verdict(study.weekday_p)),
        ("Shifts", _verdict(study.shift_p)),
        ("Percentile", f"{study.percentile:g}: the lowest from 90 up that passes the check, or else the highest."),
        (
            "Hold-out check",
            f"Exceeded in {study.exceeded} of {held_out} records; up to {MOST_EXCEEDED:.0%} of them may be.",
        ),
    ]


def _verdict(p: float | None) -> str:
    if p is None:
        return "Not tested: there are too few records of each, or only one kind."
    if p < SIGNIFICANCE:
        return f"They differ (p = {p:.4f})."
    return f"No real difference (p = {p:.2f}), so they share an allowance."


def _chart(page: Page, study: SickStudy, calc: Calc, row: int) -> int:
    records = study.records
    chart = page.formats.workbook.add_chart({"type": "scatter"})
    limits = [study.rate_of(record.day.weekday(), record.shift).allowance for record in records]
    observed = [record.rate for record in records]

    def add_series(name: str, indices: range, rates: list[float], colour: str, size: int) -> None:
        if not indices:
            return
        chart.add_series(
            {
                "name": name,
                "categories": f"={CALC}!{calc.constants([index + 1 for index in indices])}",
                "values": f"={CALC}!{calc.constants([rates[index] for index in indices])}",
                "marker": {"type": "circle", "size": size, "fill": {"color": colour}, "border": {"color": colour}},
            }
        )

    add_series("Fitted", range(study.fitted), observed, theme.BLUE, size=3)
    add_series("Held out", range(study.fitted, len(records)), observed, theme.ORANGE, size=3)
    add_series("Allowance", range(len(records)), limits, theme.RED, size=2)
    chart.set_x_axis(axis("Record, oldest first", "0", min=0, max=len(records)))
    chart.set_y_axis(axis("Sick rate", "0%", grid=True, min=0))
    chart.set_legend(LEGEND_BELOW)
    return page.chart(row, chart, "Sick rates against the allowance", page.pixels(_WIDTH))
