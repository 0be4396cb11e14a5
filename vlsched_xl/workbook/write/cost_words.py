"""What the Summary and the Advice say of cost and allowances, however the plan was made."""

from ...model.analyses import yearly_money
from ...model.money import money_in_words
from ...model.pay import WEEKS_A_YEAR
from ...model.report import Report
from ...model.settings import Settings


def yearly_money_in_words(weekly_hours: float, report: Report) -> str:
    """`$1,200 a year`."""
    return f"{money_in_words(yearly_money(weekly_hours, report.wage), report.inputs.settings.currency)} a year"


def _wage_in_words(report: Report) -> str:
    settings = report.inputs.settings
    whence = "" if report.wage == settings.wage else " (the staff's average)"
    return f"{money_in_words(report.wage, settings.currency, decimals=2)} an hour{whence}"


def how_money_is_reckoned(report: Report) -> str:
    """For a subtitle."""
    return f"money is at {_wage_in_words(report)} for {WEEKS_A_YEAR} weeks"


def weekly_cost_in_words(report: Report) -> str:
    """In hours, and as money a year."""
    hours = report.weekly_cost
    return f"{hours:,.1f} hours, or {yearly_money_in_words(hours, report)} at {_wage_in_words(report)}"


def allowances_in_words(settings: Settings) -> str:
    """`leave 12.5%, sickness 6.0%`."""
    sick = "by history" if settings.sick_allowance is None else f"{settings.sick_allowance:.1%}"
    return f"leave {settings.leave_allowance:.1%}, sickness {sick}"
