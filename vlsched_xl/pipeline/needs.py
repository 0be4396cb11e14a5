"""From the inputs to the minimum and the target in each slot."""

import hashlib
from dataclasses import dataclass, replace
from datetime import timedelta

from ..model.breaks import ReliefDay, breaks_due, with_relief
from ..model.clock import PERIOD_DAYS
from ..model.demand import Demand
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.report import Solved
from ..model.sickness import SickStudy, study
from ..optimize.relief import plan_relief
from ..optimize.solver import Deadline


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


@dataclass(frozen=True)
class Needs:
    minimum: Demand
    target: Demand
    sickness: SickStudy | None


def with_relief_solved(inputs: Inputs, known: Solved, deadline: Deadline) -> Solved:
    posts, settings = [post for post in inputs.posts if post.relief], inputs.settings
    key = digest(posts, list(breaks_due(posts, settings)), settings.walk_minutes) if posts else ""
    relief = known.relief if known.keys.get("relief") == key else plan_relief(posts, settings, deadline)
    return replace(known, keys={**known.keys, "relief": key, "posts": digest(inputs.posts)}, relief=relief)


def minimum_of(inputs: Inputs, relief: tuple[ReliefDay, ...]) -> Demand:
    return with_relief(inputs.requirements.with_posts(inputs.posts), relief)


def needs_of(inputs: Inputs, relief: tuple[ReliefDay, ...]) -> Needs:
    minimum, settings = minimum_of(inputs, relief), inputs.settings
    sickness = study(inputs.history) if settings.sick_allowance is None else None
    sick = (
        [g.allowance for g in sickness.per_slot(minimum)]
        if sickness
        else [settings.sick_allowance or 0] * len(minimum.people)
    )
    return Needs(minimum, minimum.with_allowance([settings.leave_allowance + share for share in sick]), sickness)


def period_tariff(inputs: Inputs) -> Tariff:
    """Prices on this period's real dates, holidays included."""
    holidays = inputs.settings.holidays.among([*inputs.dates, inputs.start + timedelta(PERIOD_DAYS)])
    return Tariff(inputs.settings, inputs.start.weekday(), {(day - inputs.start).days for day in holidays})
