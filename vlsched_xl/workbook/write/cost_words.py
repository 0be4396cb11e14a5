"""What the Summary says of cost and allowances, however the plan was made."""

from ...model.analyses import yearly_money
from ...model.report import Report
from ...model.settings import Settings


def weekly_cost_in_words(report: Report) -> str:
    """In hours, and as money a year."""
    hours, wage = report.weekly_cost, report.inputs.settings.wage
    return f"{hours:,.1f} hours, or {yearly_money(hours, wage):,.0f} a year at {wage:,.2f} an hour"


def allowances_in_words(settings: Settings) -> str:
    """`leave 12.5%, sickness 6.0%`."""
    sick = "by history" if settings.sick_allowance is None else f"{settings.sick_allowance:.1%}"
    return f"leave {settings.leave_allowance:.1%}, sickness {sick}"
