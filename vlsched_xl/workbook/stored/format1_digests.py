"""The digests of format 1, which hashed the `repr` of that release's classes. These copies of them are frozen."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from ...model import breaks, demand, shifts
from ...model.period import ALWAYS
from ...model.settings import Settings
from ...model.spelling.values import name_key

# The settings that were hashed, in order, under the names that they had in the code.
_FIELDS = {
    "Night differential": "night_extra",
    "Night from": "night_from",
    "Night until": "night_until",
    "Saturday differential": "saturday_extra",
    "Sunday differential": "sunday_extra",
    "Overtime rate": "overtime_rate",
    "Overtime differential cap": "overtime_cap",
    "Daily overtime after": "daily_overtime",
    "Weekly overtime after": "weekly_overtime",
    "Max hold-over": "max_hold",
    "Max hold-over share": "hold_share",
    "Leave allowance": "leave_allowance",
    "Sick allowance": "sick_allowance",
    "Hours per period": "period_minutes",
    "Min rest": "min_rest",
    "Max days in a row": "max_days_in_a_row",
    "Training days": "training_days",
    "Training start": "training_start",
    "Squad size min": "squad_min",
    "Squad size max": "squad_max",
    "Max start times": "max_starts",
    "Shift lengths": "shift_lengths",
    "Keep starts": "keep_starts",
    "Baseline starts": "baseline_starts",
    "Part-time premium": "part_time_premium",
    "Guards available": "guards_available",
}


@dataclass
class Demand:
    slot: int
    first_weekday: int
    people: tuple[int, ...]


@dataclass
class Shift:
    start: int
    length: int
    weekdays: tuple[int, ...]
    premium: float


@dataclass
class Scheme:
    name: str
    shifts: tuple[Shift, ...]


@dataclass
class Post:
    name: str
    weekdays: tuple[int, ...]
    start: int
    length: int
    guards: int
    relief: bool


@dataclass
class Break:
    post: str
    kind: str
    tour: int
    opens: int
    closes: int
    length: int


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def _as(old_class: type, value: object) -> Any:
    return old_class(*(getattr(value, field.name) for field in fields(old_class)))


def _schemes(schemes: Sequence[shifts.Scheme]) -> tuple[Scheme, ...]:
    return tuple(Scheme(scheme.name, tuple(_as(Shift, shift) for shift in scheme.shifts)) for scheme in schemes)


def _settings(changed: Mapping[str, Any]) -> dict[str, Any]:
    """A newer setting that has been changed is hashed too, so that nothing matches."""
    known = {field: changed[name] for name, field in _FIELDS.items() if name in changed}
    return known | {name: value for name, value in changed.items() if name not in _FIELDS}


def posts(listed: Sequence[demand.Post]) -> str:
    """Of the Posts sheet."""
    return _digest(tuple(_as(Post, post) for post in listed))


def relief(relieved: Sequence[demand.Post], settings: Settings) -> str:
    """Of the relief routes."""
    if not relieved:
        return ""
    if any(post.dates != ALWAYS for post in relieved):
        return "dated"
    due = [_as(Break, item) for item in breaks.breaks_due(relieved, settings)]
    return _digest([_as(Post, post) for post in relieved], due, settings.walk_minutes)


def choice(schemes: Sequence[shifts.Scheme], changed: Mapping[str, Any], scheme: str) -> str:
    """Of the shifts on offer."""
    return _digest(_schemes(schemes), _settings(changed), name_key(scheme))


def comparison(
    minimum: demand.Demand, schemes: Sequence[shifts.Scheme], changed: Mapping[str, Any], designing: bool
) -> str:
    """Of the schemes' prices."""
    return _digest(_as(Demand, minimum), _schemes(schemes), _settings(changed), designing)


def roster(minimum: demand.Demand, target: demand.Demand, chosen: str, changed: Mapping[str, Any]) -> str:
    """Of the roster."""
    return _digest(_as(Demand, minimum), _as(Demand, target), chosen, _settings(changed))


def staff_entry(supervisor: bool, squad: str) -> str:
    """Of what decided a person's place."""
    return _digest(supervisor, squad)
