"""The figures of a plan by pattern in words, for the Summary."""

from collections import Counter

from ...model.clock import WEEK_DAYS, date_label
from ...model.codes import TRAINING
from ...model.report import Report, RotationReport
from ...model.rotation import Rotation
from ...model.rotation_figures import Figures
from ...model.spelling.wording import counted, from_to, more_people
from .cost_words import allowances_in_words, weekly_cost_in_words


def pattern_in_words(report: Report) -> list[tuple[str, str]]:
    """Each with its label. They hold for the whole cycle."""
    assert report.on_the_rotation
    rotation, figures = report.on_the_rotation.rotation, report.on_the_rotation.figures
    weeks = f"pay weeks have {figures.fewest_hours:g} to {figures.most_hours:g}"
    if figures.fewest_hours == figures.most_hours:
        weeks = "every pay week is the same"
    nights = f"At most {figures.nights_in_a_row} in a row" if figures.nights_in_a_row else "Nobody works nights"
    return [
        ("Pattern", f"{rotation.title}, from {date_label(rotation.begins)}"),
        ("Shifts", rotation.legend),
        ("People", _people(report, rotation)),
        ("Hours", f"{figures.hours:.3g} a week on average; {weeks}"),
        ("Weekends", _weekends(rotation, figures)),
        ("Nights", nights),
        ("Training", _training(rotation)),
        ("Weekly cost", f"{weekly_cost_in_words(report)}; overtime {figures.overtime:,.1f} hours"),
        ("Allowances", _allowances(report, report.on_the_rotation)),
    ]


def _people(report: Report, rotation: Rotation) -> str:
    sizes = Counter(line.team for line in report.schedule.roster.lines)
    words = f"{sizes.total():,}, who work the weeks of the ring in turn"
    if rotation.has_true_teams:
        words = f"{sizes.total():,} in {counted(len(sizes), 'team')} of {from_to(list(sizes.values()))}"
    if not (design := rotation.design) or design.staff or rotation.has_true_teams or design.team_size > 1:
        return words
    if design.fewest_weeks == len(rotation.teams):
        return f"{words}. No ring with these shifts and rules has fewer"
    return f"{words}. No ring with these shifts and rules has under {design.fewest_weeks}"


def _weekends(rotation: Rotation, figures: Figures) -> str:
    in_a_row = "some work every one"
    if figures.weekends_in_a_row is not None:
        in_a_row = f"at most {figures.weekends_in_a_row} worked in a row"
    if not rotation.design:
        return f"Saturday and Sunday off in {figures.weekends_off:.0%} of weeks; {in_a_row}"
    weeks, most = rotation.days // WEEK_DAYS, rotation.design.most_weekends_off
    off = round(figures.weekends_off * weeks)
    bound = "more" if off >= most else f"over {most}"
    return f"Saturday and Sunday off in {off} of {weeks} weeks; {in_a_row}. No ring with these hours has {bound} off"


def _training(rotation: Rotation) -> str:
    if days := rotation.sequences[0].count(TRAINING):
        return f"{counted(days, 'day')} in each cycle of {rotation.days}"
    return f"The pattern has none; type {TRAINING} where it is due"


def _allowances(report: Report, on_the_rotation: RotationReport) -> str:
    settings, more = report.inputs.settings, on_the_rotation.more_for_the_allowance
    held = f"to hold them takes {more_people(more)}" if more else "the shifts hold them"
    return f"{allowances_in_words(settings)}; {held}"
