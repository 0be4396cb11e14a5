"""The people that a slot should have beyond its minimum, for leave and sickness."""

from .demand import Demand
from .settings import Settings
from .sickness import SickStudy


def with_allowances(minimum: Demand, settings: Settings, sickness: SickStudy | None) -> Demand:
    """The target."""
    if sickness:
        sick = [group.allowance for group in sickness.per_slot(minimum)]
    else:
        sick = [settings.sick_allowance or 0] * len(minimum.people)
    return minimum.with_allowance([settings.leave_allowance + share for share in sick])
