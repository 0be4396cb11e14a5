"""The settings that may stand in the way of a roster, each with gentler values to try."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ...model import rules
from ...model.clock import hours
from ...model.period import CYCLE_WEEKS
from ...model.settings import Settings
from .bound import with_free_hold_overs
from .patterns import MOST_DAYS_A_WEEK
from .spec import RosterSpec

_MOST_HOURS_TRIED = 6
_STEADY_SHARES_TRIED = (0.5, 0.0)


@dataclass(frozen=True)
class Remedy:
    # As the message gives it, and as values for `Settings`.
    words: str
    values: Mapping[str, Any]


def remedies_by_setting(spec: RosterSpec) -> Iterator[list[Remedy]]:
    """For each setting that may be at fault, its remedies with the smallest change first."""
    now = spec.settings
    # The rules that a site has added or tightened are the likeliest cause, and there may not be time to try all.
    for rule, limit in rules.in_force(now).items():
        was = f"(now {rule.typed(limit)})"
        yield [Remedy(f"{rule.title} = {rule.typed(new)} {was}", {rule.setting: new}) for new in rule.gentler(limit)]
    yield _less_steadiness(now.steady_share)
    yield _fewer_hours(spec)
    if now.training_days and now.training_length.least:
        words = f"Training hours = auto (now {hours(now.training_length.least)})"
        yield [Remedy(words, {"training_length": Settings().training_length})]
    if now.training_days:
        yield [Remedy(f"Training days = 0 (now {now.training_days})", {"training_days": 0})]
    yield _more_hold_overs(spec)
    if now.squad_min:
        yield [Remedy(f"Squad size min = auto (now {now.squad_min})", {"squad_min": None})]


def _less_steadiness(now: float | None) -> list[Remedy]:
    if now is None:
        return []
    was = f"(now {now:.0%})"
    lower = [share for share in _STEADY_SHARES_TRIED if share < now]
    remedies = [Remedy(f"Steady shifts = {share:.0%} {was}", {"steady_share": share}) for share in lower]
    return [*remedies, Remedy(f"Steady shifts = none {was}", {"steady_share": None})]


def _fewer_hours(spec: RosterSpec) -> list[Remedy]:
    now = spec.settings.period_minutes
    weekly = {shift.length * days for shift in spec.scheme.shifts for days in range(1, MOST_DAYS_A_WEEK + 1)}
    shorter_by = {max(0, shift.length - spec.training(shift.length)) for shift in spec.scheme.shifts}
    sums = {CYCLE_WEEKS * minutes - spec.settings.training_days * less for minutes in weekly for less in shorter_by}
    totals = sorted((total for total in sums if 0 < total < now), reverse=True)
    return [
        Remedy(f"Hours per period = {hours(total)} (now {hours(now)})", {"period_minutes": total})
        for total in totals[:_MOST_HOURS_TRIED]
    ]


def _more_hold_overs(spec: RosterSpec) -> list[Remedy]:
    now = spec.settings.hold_share
    if now is None:
        return []
    free = with_free_hold_overs(spec)
    if not free or not free.sound:
        return []
    least = math.ceil(100 * free.hold_hours / free.paid_hours)
    return [
        Remedy(f"Max hold-over share = {percent}% (now {now:.1%})", {"hold_share": percent / 100})
        for percent in (least, least + 1, least + 5)
        if percent / 100 > now
    ]
