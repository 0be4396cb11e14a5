"""The Advice sheet: management's what-ifs in plain words."""

from collections.abc import Sequence
from typing import NamedTuple

from ...model.analyses import yearly_money
from ...model.clock import days_label, span
from ...model.report import Report
from ...model.shifts import Scheme
from . import theme
from .charts import LEGEND_BELOW, axis
from .cost_words import how_money_is_reckoned, yearly_money_in_words
from .money_formats import money_column, money_format
from .page import Column, Page

_WIDTH = 8
_MOST_SCHEMES_CHARTED = 20
_LEAST_HOURS_WORTH_NAMING = 0.05
# The places of some columns in the table of schemes, and in that of forces.
_SCHEME, _MONEY_SAVED, _ROSTER_COST = 0, 6, 7
_GUARDS, _WEEKLY_COST, _OVERTIME, _UNMANNED = 0, 1, 4, 6


class _Priced(NamedTuple):
    scheme: Scheme
    billable: float
    proof: str


def write_advice(page: Page, report: Report) -> None:
    """For a plan by squads."""
    page.widths(range(_WIDTH), 15)
    page.begin(
        report.title("Advice"),
        f"Hours are billable hours; {how_money_is_reckoned(report)}.",
        theme.ORANGE,
        landscape=False,
    )
    row = _schemes(page, report, 3) + 1
    row = _choices(page, report, row)
    row = _peaks(page, report, row) + 1
    page.sheet.set_h_pagebreaks([row])
    _freeze(page, report, row)


def _schemes(page: Page, report: Report, row: int) -> int:
    comparison, rostered = report.solved.comparison, report.solved.counts
    row = page.section(row, "Which shifts?")
    in_use = comparison.in_use(report.inputs.settings.scheme_in_use)
    if not in_use or in_use.billable is None:
        return row
    usual = _Priced(in_use.scheme, in_use.billable, in_use.proof)
    priced = [_Priced(one.scheme, one.billable, one.proof) for one in comparison.counts if one.billable is not None]
    row = page.prose(row, _on_the_schemes(report, usual, priced), _WIDTH)
    if rostered and rostered.billable is not None and all(one.scheme != rostered.scheme for one in priced):
        priced.append(_Priced(rostered.scheme, rostered.billable, rostered.proof))
    charted = range(row + 1, row + 1 + min(len(priced), _MOST_SCHEMES_CHARTED))
    row = _table_of_schemes(page, report, row, usual, priced)
    for counts in comparison.counts:
        if counts.problem:
            words = f"{counts.scheme.name} will not do: {counts.problem}."
            row = page.prose(row, words, _WIDTH, theme.PROSE | theme.CAUTION)
    return _chart_of_savings(page, report, row, charted, against=usual.scheme)


def _on_the_schemes(report: Report, usual: _Priced, priced: Sequence[_Priced]) -> str:
    cheapest = min(priced, key=lambda one: round(one.billable, 6))
    saved = usual.billable - cheapest.billable
    verdict = f"{usual.scheme.name}, which savings are measured against, bills the least."
    if saved > _LEAST_HOURS_WORTH_NAMING:
        verdict = (
            f"{cheapest.scheme.name} bills the least: {saved:,.1f} hours a week under {usual.scheme.name}, "
            f"or {yearly_money_in_words(saved, report)}."
        )
    return (
        f"{verdict} This schedule uses {report.schedule.roster.scheme.name}. "
        "Billable hours price the bare minimum; a roster adds allowances, training and days off, "
        "so go by the last column. ≥ marks a lower bound, for a scheme that was not worked out into a roster."
    )


def _table_of_schemes(page: Page, report: Report, top: int, usual: _Priced, priced: Sequence[_Priced]) -> int:
    settings, rostered = report.inputs.settings, report.schedule.roster.scheme
    columns = [
        Column("Scheme"),
        Column("Shifts", span=2),
        Column("Billable hours a week", theme.TENTHS),
        Column("Hours saved a week", theme.TENTHS),
        money_column("Money a year", settings.currency),
        money_column("Money saved a year", settings.currency),
        Column("Weekly cost of a roster", theme.TENTHS),
    ]
    rows = [
        (
            f"{scheme.name} (as rostered)" if scheme == rostered and _has_a_namesake(report) else scheme.name,
            f"{scheme.describe()} ({proof})",
            billable,
            usual.billable - billable,
            yearly_money(billable, report.wage),
            yearly_money(usual.billable - billable, report.wage),
            _roster_cost(report, scheme),
        )
        for scheme, billable, proof in priced
    ]
    chosen = next((index for index, one in enumerate(priced) if one.scheme == rostered), None)
    below = page.table(top, columns, rows, stress=chosen)
    at_least = theme.ROW | theme.RIGHT | {"num_format": f'"≥ "{theme.TENTHS}'}
    for row, one in enumerate(priced, top + 1):
        if _is_only_bounded(report, one.scheme):
            page.put(row, _ROSTER_COST, _roster_cost(report, one.scheme), at_least)
    return below


def _cells(page: Page, rows: range, column: int) -> list[str | int]:
    """As a chart refers to them."""
    return [page.name, rows[0], column, rows[-1], column]


def _chart_of_savings(page: Page, report: Report, row: int, charted: range, against: Scheme) -> int:
    money = money_format(report.inputs.settings.currency)
    chart = page.formats.workbook.add_chart({"type": "column"})
    chart.add_series(
        {
            "categories": _cells(page, charted, _SCHEME),
            "values": _cells(page, charted, _MONEY_SAVED),
            "gap": 70,
            "fill": {"color": theme.BLUE},
            "data_labels": {"value": True, "num_format": money, "font": {"size": 9}},
        }
    )
    chart.set_x_axis(axis(label_position="low"))
    chart.set_y_axis(axis(number_format=money, grid=True))
    chart.set_legend({"none": True})
    title = f"Money saved a year on the bare minimum, against {against.name}"
    return page.chart(row, chart, title, page.pixels(_WIDTH))


def _has_a_namesake(report: Report) -> bool:
    """Whether the shifts that are worked have come to differ from those that their name now stands for."""
    rostered = report.schedule.roster.scheme
    return any(c.scheme.name == rostered.name and c.scheme != rostered for c in report.solved.comparison.counts)


def _is_only_bounded(report: Report, scheme: Scheme) -> bool:
    solved = report.solved
    is_rostered = scheme == report.schedule.roster.scheme or scheme.name in solved.roster_costs
    return not is_rostered and scheme.name in solved.roster_bounds


def _roster_cost(report: Report, scheme: Scheme) -> float | str:
    solved = report.solved
    if scheme == report.schedule.roster.scheme:
        return report.weekly_cost
    unknown = "no roster" if solved.roster_bounds else "–"
    return solved.roster_costs.get(scheme.name) or solved.roster_bounds.get(scheme.name, unknown)


def _choices(page: Page, report: Report, row: int) -> int:
    advice, wage = report.solved.advice, report.wage
    choices = (
        (
            "Steady shifts",
            "Most guards keep one time of day; nobody changes without a day off.",
            advice.price_of_steadiness,
        ),
        ("Reserve", "The shifts hold the allowance without anyone being held over.", advice.price_of_reserve),
    )
    rows = [(name, what, hours, yearly_money(hours, wage)) for name, what, hours in choices if hours is not None]
    if not rows:
        return row
    words = "What a roster would save with each set to none. The figures are differences between lower bounds"
    words += ", but for Steady shifts, which was rostered both ways." if advice.priced_by_rosters else "."
    columns = [
        Column("Setting"),
        Column("What it buys", span=4),
        Column("Hours a week", theme.TENTHS),
        money_column("Money a year", report.inputs.settings.currency, span=2),
    ]
    row = page.section(row, "What steadiness and the reserve cost")
    row = page.prose(row, words, _WIDTH)
    return page.table(row, columns, rows) + 1


def _peaks(page: Page, report: Report, row: int) -> int:
    peaks, wage = report.solved.advice.peaks, report.wage
    row = page.section(row, "Peaks worth trimming")
    if not peaks:
        return page.prose(row, "No peak was found where one post fewer would save anything.", _WIDTH)
    words = "One post fewer at a peak can save a whole shift. "
    words += "Each saving was found by solving again without that post; they may not add up."
    columns = [
        Column("Days", span=2),
        Column("Time"),
        Column("Minimum at the peak", "0"),
        Column("Post hours given up a week", theme.TENTHS),
        Column("Hours saved a week", theme.TENTHS),
        money_column("Money saved a year", report.inputs.settings.currency, span=2),
    ]
    rows = [
        (days_label(p.weekdays), span(p.start, p.end), p.level, p.post_hours, p.saving, yearly_money(p.saving, wage))
        for p in peaks
    ]
    return page.table(page.prose(row, words, _WIDTH), columns, rows)


def _freeze(page: Page, report: Report, row: int) -> None:
    advice, settings = report.solved.advice, report.inputs.settings
    if not advice.forces:
        return
    within = "" if settings.hold_share is None else f" with hold-overs within {settings.hold_share:.1%} of paid hours"
    words = (
        f"The roster has {len(report.schedule.roster.lines):,} guards. "
        f"The smallest force that keeps the full allowance{within} is {advice.smallest_with_allowance:,}. "
        "Below that the allowance is spent, so leave and sickness open gaps. "
        f"The smallest force that meets the bare minimum{within} is {advice.smallest_without_allowance:,}. "
        "Set Guards available to get the real roster for a force."
    )
    row = page.prose(page.section(row, "A hiring freeze"), words, _WIDTH)
    difference = (
        f"The table's costs are floors for the bare minimum, so at the present force it shows less than the roster's "
        f"{report.weekly_cost:,.1f} hours. The roster also puts the allowance on nights and weekends, where hours cost "
        "more, pays for standby hold-overs, and has whole lines and squads."
    )
    if any(shift.part_time for shift in report.schedule.roster.scheme.shifts):
        difference += " A part-timer counts as a guard here, so a smaller force of full-timers can cost more."
    row = page.prose(row, difference, _WIDTH)
    columns = [
        Column("Guards", "0"),
        Column("Least weekly cost", theme.TENTHS),
        money_column("Money a year", report.inputs.settings.currency, span=2),
        Column("Overtime hours a week", theme.TENTHS),
        Column("Overtime share", theme.PERCENT),
        Column("Unmanned hours a week", theme.TENTHS, 2),
    ]
    rows = [
        (f.guards, f.cost, yearly_money(f.cost, report.wage), f.hold_hours, f.hold_share, f.short_hours)
        for f in advice.forces
    ]
    sizes = [force.guards for force in advice.forces]
    smallest = sizes.index(advice.smallest_without_allowance) if advice.smallest_without_allowance in sizes else None
    below = page.table(row, columns, rows, stress=smallest)
    _chart_of_forces(page, range(row + 1, below), sizes)


def _chart_of_forces(page: Page, rows: range, sizes: Sequence[int]) -> None:
    chart = page.formats.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for name, column, colour in (
        ("Overtime hours", _OVERTIME, theme.ORANGE),
        ("Unmanned hours", _UNMANNED, theme.RED),
        ("Weekly cost (right)", _WEEKLY_COST, theme.BLUE),
    ):
        chart.add_series(
            {
                "name": name,
                "categories": _cells(page, rows, _GUARDS),
                "values": _cells(page, rows, column),
                "line": {"color": colour, "width": 2},
                "y2_axis": column == _WEEKLY_COST,
            }
        )
    chart.set_x_axis(axis("Guards", "0", min=sizes[-1], max=sizes[0]))
    chart.set_y_axis(axis("Hours a week", theme.WHOLE, grid=True, min=0))
    chart.set_y2_axis(axis("Weekly cost", theme.WHOLE))
    chart.set_legend(LEGEND_BELOW)
    page.chart(rows.stop, chart, "Overtime and cost against the number of guards", page.pixels(_WIDTH), rows=16)
