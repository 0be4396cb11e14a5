"""The Advice sheet: management's what-ifs in plain words."""

from ...model.analyses import yearly_money
from ...model.clock import days_label, span
from ...model.report import Report
from ...model.shifts import Scheme
from . import theme
from .cost_words import how_money_is_reckoned, yearly_money_in_words
from .money_formats import money_column, money_format
from .page import Column, Page, axis

_WIDTH = 8
_MOST_SCHEMES_CHARTED = 20


def write_advice(page: Page, report: Report) -> None:
    page.widths(range(_WIDTH), 15)
    page.begin(
        report.title("Advice"),
        f"Hours are billable hours; {how_money_is_reckoned(report.inputs.settings)}.",
        theme.ORANGE,
        landscape=False,
    )
    row = _schemes(page, report, 3) + 1
    row = _peaks(page, report, _choices(page, report, row)) + 1
    page.sheet.set_h_pagebreaks([row])
    _freeze(page, report, row)


def _schemes(page: Page, report: Report, row: int) -> int:
    solved, settings, rostered = report.solved, report.inputs.settings, report.schedule.roster.scheme
    comparison, usual = solved.comparison, solved.comparison.in_use(settings.scheme_in_use)
    row = page.section(row, "Which shifts?")
    if not usual or usual.billable is None:
        return row
    priced = [counts for counts in comparison.counts if counts.billable is not None]
    cheapest = min(priced, key=lambda counts: round(counts.billable or 0, 6))
    saved = usual.billable - (cheapest.billable or 0)
    words = f"{usual.scheme.name}, which savings are measured against, bills the least."
    if saved > 0.05:
        words = (
            f"{cheapest.scheme.name} bills the least: {saved:,.1f} hours a week under {usual.scheme.name}, "
            f"or {yearly_money_in_words(saved, settings)}."
        )
    words += f" This schedule uses {rostered.name}."
    words += " Billable hours price the bare minimum; a roster adds allowances, training and days off,"
    words += " so go by the last column."
    words += " ≥ marks a lower bound, for a scheme that was not worked out into a roster."
    if solved.counts and solved.counts.billable is not None and solved.counts.scheme not in [c.scheme for c in priced]:
        priced.append(solved.counts)
    row = page.prose(row, words, _WIDTH)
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
            c.scheme.name + (" (as rostered)" if c.scheme == rostered and _has_a_namesake(report) else ""),
            f"{c.scheme.describe()} ({c.proof})",
            c.billable,
            usual.billable - c.billable,
            yearly_money(c.billable, settings.wage),
            yearly_money(usual.billable - c.billable, settings.wage),
            _roster_cost(report, c.scheme),
        )
        for c in priced
        if c.billable is not None
    ]
    chosen = next((index for index, counts in enumerate(priced) if counts.scheme == rostered), None)
    top, row = row + 1, page.table(row, columns, rows, stress=chosen)
    for at, counts in enumerate(priced, top):
        if _is_only_bounded(report, counts.scheme):
            style = theme.ROW | {"align": "right", "indent": 1, "num_format": f'"≥ "{theme.TENTHS}'}
            page.put(at, _WIDTH - 1, _roster_cost(report, counts.scheme), style)
    last = top + min(len(rows), _MOST_SCHEMES_CHARTED) - 1
    for counts in (counts for counts in comparison.counts if counts.problem):
        row = page.prose(
            row, f"{counts.scheme.name} will not do: {counts.problem}.", _WIDTH, theme.PROSE | theme.CAUTION
        )
    chart = page.formats.workbook.add_chart({"type": "column"})
    chart.add_series(
        {
            "categories": [page.name, top, 0, last, 0],
            "values": [page.name, top, 6, last, 6],
            "gap": 70,
            "fill": {"color": theme.BLUE},
            "data_labels": {"value": True, "num_format": money_format(settings.currency), "font": {"size": 9}},
        }
    )
    chart.set_x_axis(axis(label_position="low"))
    chart.set_y_axis(axis(number_format=money_format(settings.currency), grid=True))
    chart.set_legend({"none": True})
    title = f"Money saved a year on the bare minimum, against {usual.scheme.name}"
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
    advice, wage = report.solved.advice, report.inputs.settings.wage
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
    return (
        page.table(page.prose(page.section(row, "What steadiness and the reserve cost"), words, _WIDTH), columns, rows)
        + 1
    )


def _peaks(page: Page, report: Report, row: int) -> int:
    peaks, wage = report.solved.advice.peaks, report.inputs.settings.wage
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
        (f.guards, f.cost, yearly_money(f.cost, settings.wage), f.hold_hours, f.hold_share, f.short_hours)
        for f in advice.forces
    ]
    smallest = next(
        (i for i, force in enumerate(advice.forces) if force.guards == advice.smallest_without_allowance), None
    )
    top, row = row + 1, page.table(row, columns, rows, stress=smallest)
    chart = page.formats.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for name, column, colour in (
        ("Overtime hours", 4, theme.ORANGE),
        ("Unmanned hours", 6, theme.RED),
        ("Weekly cost (right)", 1, theme.BLUE),
    ):
        chart.add_series(
            {
                "name": name,
                "categories": [page.name, top, 0, row - 1, 0],
                "values": [page.name, top, column, row - 1, column],
                "line": {"color": colour, "width": 2},
                "y2_axis": column == 1,
            }
        )
    chart.set_x_axis(axis("Guards", "0", min=advice.forces[-1].guards, max=advice.forces[0].guards))
    chart.set_y_axis(axis("Hours a week", theme.WHOLE, grid=True, min=0))
    chart.set_y2_axis(axis("Weekly cost", theme.WHOLE))
    chart.set_legend({"position": "bottom", "font": {"size": 9, "color": theme.MUTED}})
    page.chart(row, chart, "Overtime and cost against the number of guards", page.pixels(_WIDTH), rows=16)
