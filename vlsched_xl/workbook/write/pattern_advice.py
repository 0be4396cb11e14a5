"""The Advice sheet of a plan by pattern: the rotations that fit the site, side by side."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence

from ...model.analyses import yearly_money
from ...model.clock import DAY_NAMES
from ...model.pay import WEEKS_A_YEAR
from ...model.report import Report, RotationReport
from ...model.rotation_figures import PatternChoice
from ...model.spelling.values import Value
from . import theme
from .cost_words import how_money_is_reckoned, yearly_money_in_words
from .money_formats import money_column
from .page import Column, Page

_WIDTHS = (17, 38, 16, 9, 9, 11, 12, 11, 11, 10, 24)
_SIGNS_ON_A_LINE = 28
_HOW_TO_READ = (
    "Each pattern has the fewest people that hold the minimum and the allowances, whoever is on Staff. A whole weekend "
    "off has no duty that starts on Saturday or Sunday. Overtime follows the settings Daily and Weekly overtime after. "
    "To try one, type its name under Pattern on Settings, and build with -o to another file."
)
_WITH_TRAINING = " Only Designed includes the Training days; set them to 0 to compare like with like."


def write_pattern_advice(page: Page, report: Report) -> None:
    """The first row is the plan as it stands, if Staff makes that differ from the fewest."""
    assert report.on_the_rotation
    settings, choices = report.inputs.settings, report.solved.patterns
    page.widths_in_turn(_WIDTHS)
    subtitle = f"Cost is in billable hours; {how_money_is_reckoned(report)}."
    page.begin(report.title("Advice"), subtitle, theme.ORANGE, on_one_page=True)
    row = page.section(3, "Which pattern?")
    row = page.prose(row, _HOW_TO_READ + (_WITH_TRAINING if settings.training_days else ""), len(_WIDTHS))
    listed, in_use = _listed(report.on_the_rotation, choices)
    rows = [_row(choice, report.wage) for choice in listed]
    row = page.table(row, _columns(settings.currency), rows, stress=in_use) + 1
    row = _pay_weeks(page, report, row)
    unfit = defaultdict(list)
    for choice in choices:
        if choice.problem:
            unfit[choice.problem].append(choice.name)
    for problem, names in unfit.items():
        row = page.prose(row, f"Left out, as {problem}: {', '.join(names)}.", len(_WIDTHS))


def _listed(worked: RotationReport, choices: Sequence[PatternChoice]) -> tuple[list[PatternChoice], int]:
    """Those that fit, the best first, and the place among them of the one that is worked."""
    rotation, lacking = worked.rotation, worked.more_for_the_allowance
    fitting = sorted((choice for choice in choices if choice.figures), key=_merit)
    for place, choice in enumerate(fitting):
        if choice.name == rotation.name and choice.figures == worked.figures:
            return fitting, place
    namesake = next((choice for choice in choices if choice.name == rotation.name), PatternChoice(name=""))
    as_staffed = PatternChoice(
        name=f"{rotation.name}, as staffed" + (f" ({lacking:,} too few)" if lacking else ""),
        sequence=rotation.in_brief,
        shifts=rotation.legend,
        figures=worked.figures,
        breaks=namesake.breaks,
    )
    return [as_staffed, *fitting], 0


def _columns(currency: str | None) -> tuple[Column, ...]:
    return (
        Column("Pattern"),
        Column("Sequence", style=theme.SEQUENCE),
        Column("Shifts"),
        Column("People needed", "0"),
        Column("Hours a week, each", "0.0"),
        Column("Weekly cost, hours", theme.TENTHS),
        money_column("Money a year", currency),
        Column("Overtime hours a week", theme.TENTHS),
        Column("Whole weekends off a year", "0"),
        Column("Longest run of nights", "0"),
        Column("Rules that it breaks"),
    )


def _pay_weeks(page: Page, report: Report, row: int) -> int:
    """Where a pay week cuts a pattern decides how much of it is overtime."""
    assert report.on_the_rotation
    by_weekday, now = report.on_the_rotation.figures_by_pay_weekday, report.on_the_rotation.figures
    weekday = min(by_weekday, key=lambda day: (round(by_weekday[day].overtime), by_weekday[day].weekly_cost))
    saved = now.weekly_cost - by_weekday[weekday].weekly_cost
    if saved < 1 or now.overtime - by_weekday[weekday].overtime < 1:
        return row
    words = (
        f"With Pay week starts set to {DAY_NAMES[weekday]}, the same duties would make "
        f"{by_weekday[weekday].overtime:,.1f} hours of overtime a week and not {now.overtime:,.1f}. That is "
        f"{yearly_money_in_words(saved, report)}."
    )
    return page.prose(row, words, len(_WIDTHS))


def _merit(choice: PatternChoice) -> tuple[int, float]:
    assert choice.figures
    return choice.figures.people, round(choice.figures.weekly_cost, 1)


def _row(choice: PatternChoice, wage: float) -> list[Value]:
    figures = choice.figures
    assert figures
    return [
        choice.name,
        "\n".join(textwrap.wrap(choice.sequence, _SIGNS_ON_A_LINE, break_on_hyphens=False)),
        choice.shifts.replace(", ", "\n"),
        figures.people,
        figures.hours,
        figures.weekly_cost,
        yearly_money(figures.weekly_cost, wage),
        figures.overtime,
        figures.weekends_off * WEEKS_A_YEAR,
        figures.nights_in_a_row,
        "\n".join(choice.breaks) or "None",
    ]
