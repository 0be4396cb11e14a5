"""Where no ring is found: the changes, each by itself, with which there is one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ...model import rules
from ...model.clock import HOUR, hours
from ...model.demand import Demand
from ...model.errors import NoScheduleError
from ...model.settings import DECLARED
from ...model.spelling.wording import counted
from ...optimize.deadline import Deadline
from .designed import Brief

_FEWER_HOURS = (75, 72, 70, 64, 60, 48, 40, 0)
_MORE_EXTRA_HOURS = (4, 8, 12, 16, 20)
_MOST_MORE_TEAMS = 4


def no_ring(brief: Brief, minimum: Demand, deadline: Deadline) -> NoScheduleError:
    """The error, with its remedies."""
    who = f" for the {brief.staff:,} on Staff" if brief.staff else ""
    opening = f"No rotation was found{who} that covers the minimum and the allowance under the rules on Settings."
    if deadline.passed:
        return NoScheduleError(f"{opening} The Time limit ended the search, so raise it.")
    remedies = [*_more_people(brief, deadline), *_one_setting(brief, minimum, deadline)]
    if remedies:
        return NoScheduleError(f"{opening} Any one of these gives one: {'; '.join(remedies)}.")
    return NoScheduleError(f"{opening} {_several_settings(brief, deadline)}")


def _more_people(brief: Brief, deadline: Deadline) -> Iterator[str]:
    enough = replace(brief, staff=0).people_in_a_ring(deadline) if brief.staff else None
    if enough and enough > brief.staff:
        yield f"add {counted(enough - brief.staff, 'name')} to Staff, for {enough:,} in all"


def _one_setting(brief: Brief, minimum: Demand, deadline: Deadline) -> Iterator[str]:
    for key, values in _gentler_values(brief).items():
        for value, typed in values.items():
            if not deadline.passed and _eased(brief, {key: value}).people_in_a_ring(deadline):
                yield _set_to(key, typed)
                break
    if minimum != brief.target and replace(brief, target=minimum).people_in_a_ring(deadline):
        yield "set Leave allowance and Sick allowance to 0%"


def _several_settings(brief: Brief, deadline: Deadline) -> str:
    """Ease them all, and then put back each that need not be eased."""
    gentler = _gentler_values(brief)
    gentlest = {key: list(values)[-1] for key, values in gentler.items() if values}
    eased = gentlest
    if not _eased(brief, eased).people_in_a_ring(deadline):
        return "No setting alone gives one. Add people to Staff or shifts to Shifts, or name a pattern."
    for key in gentlest:
        others = {other: value for other, value in eased.items() if other != key}
        if _eased(brief, others).people_in_a_ring(deadline):
            eased = others
    changes = [_set_to(key, gentler[key][value]) for key, value in eased.items()]
    return f"These together give one: {'; '.join(changes)}."


def _set_to(key: str, typed: str) -> str:
    return f"set {DECLARED[key].name} to {typed}"


def _eased(brief: Brief, values: Mapping[str, Any]) -> Brief:
    return replace(brief, settings=replace(brief.settings, **values))


def _gentler_values(brief: Brief) -> dict[str, dict[int | None, str]]:
    """By setting, nearest first, each with how it is typed."""
    settings = brief.settings
    found: dict[str, dict[int | None, str]] = {}
    for rule, limit in rules.in_force(settings).items():
        found[rule.setting] = {value: rule.typed(value) for value in rule.gentler(limit)}
    found["period_minutes"] = _as_minutes(fewer for fewer in _FEWER_HOURS if fewer * HOUR < settings.period_minutes)
    if brief.staff:
        more = (extra for extra in _MORE_EXTRA_HOURS if extra * HOUR > settings.max_extra_minutes)
        found["max_extra_minutes"] = _as_minutes(more)
    if settings.training_days:
        found["training_days"] = {0: "0"}
    if settings.teams:
        more_teams = range(settings.teams + 1, settings.teams + 1 + _MOST_MORE_TEAMS)
        found["teams"] = {**{teams: str(teams) for teams in more_teams}, None: "auto"}
    return found


def _as_minutes(whole_hours: Iterable[int]) -> dict[int | None, str]:
    return {number * HOUR: hours(number * HOUR) for number in whole_hours}
