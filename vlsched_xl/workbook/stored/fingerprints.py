"""What each stored result was solved for, in a form that no new field and no new default can change."""

import hashlib
import json
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from typing import Any

from ...model.clock import WEEK_DAYS
from ...model.demand import Demand, Post
from ...model.inputs import Inputs
from ...model.period import CYCLE_WEEKS
from ...model.schedule import Schedule
from ...model.settings import DECLARED, Settings, Shapes
from ...model.shifts import Scheme, Shift
from ...model.spelling.values import name_key
from ...model.terms import OWN_SETTINGS
from . import format1_digests, schema
from .defaults import ORIGINAL_VALUES

PATTERN_DEMAND = "pattern demand"
_BINDING_A_RING = {*OWN_SETTINGS, "training_start", "training_length"} - {"max_hold"}


@dataclass(frozen=True)
class Fingerprint:
    part: str
    value: str
    # What format 1 would have stored for the same inputs.
    in_format_1: str

    def is_among(self, stored: Mapping[str, str]) -> bool:
        """Whether the stored result is still the one for these inputs."""
        return stored.get(self.part) in (self.value, self.in_format_1)


def by_part(*fingerprints: Fingerprint) -> dict[str, str]:
    """As they are stored."""
    return {fingerprint.part: fingerprint.value for fingerprint in fingerprints}


@dataclass(frozen=True)
class RosterFingerprints:
    # Of the shifts on offer, of their prices, and of the roster itself.
    choice: Fingerprint
    comparison: Fingerprint
    roster: Fingerprint


@dataclass(frozen=True)
class PatternFingerprints:
    # Of what a rotation must be made anew for, of what it was sized for, and of the patterns that it is compared with.
    terms: Fingerprint
    demand: Fingerprint
    advice: Fingerprint


def for_pattern(inputs: Inputs, scheme: Scheme, minimum: Demand, target: Demand) -> PatternFingerprints:
    """A given pattern stands whatever the rules are. A designed one is made for them, but not for the pay."""
    settings, pattern = inputs.settings, inputs.pattern
    made_of: list[object]
    if pattern:
        made_of = [pattern.name, pattern.sequences, inputs.pattern_start.weekday()]
    else:
        binding = {DECLARED[key].name for key in _BINDING_A_RING}
        rules = {name: value for name, value in _changed(settings, "pay", "roster", "staff").items() if name in binding}
        made_of = [_schemes([scheme]), rules, inputs.period.pay_weekday]
    terms = _hashed(made_of=made_of, teams=settings.teams)
    # From any Monday, so that the next period has the same.
    weeks = [target.turned(WEEK_DAYS * week - target.first_weekday).people for week in range(CYCLE_WEEKS)]
    demand = _hashed(slot=target.slot, weeks=sorted(weeks), most=settings.guards_available)
    advice = _hashed(
        terms=terms,
        demand=[demand, minimum.weekly_hours],
        shifts=[_schemes(inputs.schemes), {name: codes.named for name, codes in inputs.codes.items()}, settings.scheme],
        settings=[_changed(settings, "pay", "roster", "design"), inputs.period.pay_weekday, settings.pattern_start],
    )
    return PatternFingerprints(
        terms=Fingerprint("pattern", terms, terms),
        demand=Fingerprint(PATTERN_DEMAND, demand, demand),
        advice=Fingerprint("pattern advice", advice, advice),
    )


def for_relief(posts: Sequence[Post], settings: Settings) -> Fingerprint:
    """Of the relief routes for these posts."""
    described = [
        [post.name, post.weekdays, post.start, post.length, post.guards, post.dates.first, post.dates.last]
        for post in posts
    ]
    asked = [post.skill for post in posts]
    skills = _skills(asked if any(asked) else [])
    value = _hashed(posts=described, settings=_changed(settings, "relief") if posts else {}, **skills)
    return Fingerprint("relief", value, value if skills else format1_digests.relief(posts, settings))


def for_roster(inputs: Inputs, minimum: Demand, target: Demand, designing: bool) -> RosterFingerprints:
    """Of the results that follow from a cycle's demand."""
    settings, schemes = inputs.settings, inputs.schemes
    of_choice = _changed(settings, "design")
    of_prices = _changed(settings, "pay", "design")
    of_roster = _changed(settings, "pay", "roster")
    choice = _hashed(schemes=_schemes(schemes), settings=of_choice, scheme=name_key(settings.scheme))
    comparison = _hashed(minimum=_demand(minimum), schemes=_schemes(schemes), settings=of_prices, designing=designing)
    roster = _hashed(minimum=_demand(minimum), target=_demand(target), choice=choice, settings=of_roster)

    old_choice = format1_digests.choice(schemes, of_choice, settings.scheme)
    old_comparison = format1_digests.comparison(minimum, schemes, of_prices, designing)
    old_roster = format1_digests.roster(minimum, target, old_choice, of_roster)
    return RosterFingerprints(
        choice=Fingerprint("choice", choice, old_choice),
        comparison=Fingerprint("comparison", comparison, old_comparison),
        roster=Fingerprint("roster", roster, old_roster),
    )


def for_staff(schedule: Schedule, settings: Settings, target: Demand) -> Fingerprint:
    """Of all that calls for planning again. What is typed in the cells does not: cover is proposed for that."""
    period, history = schedule.period, schedule.history
    people = [replace(person, wage=None, supervisor=False, squad="") for person in schedule.people.staff]
    rows = [row for row in schedule.rows if row.key in schedule.people.staff_keys]
    value = _hashed(
        period=schema.PERIOD.dump(period),
        minimum=_demand(schedule.minimum.total),
        target=_demand(target),
        shifts=_schemes([schedule.roster.scheme]),
        settings=_changed(settings, "pay", "roster", "staff"),
        holidays=list(settings.holidays.among(period.dates)),
        people={person.key: _set_values(schema.PERSON.dump(person)) for person in people},
        rows={row.key: [row.id, [entry.booked for entry in row.entries]] for row in rows},
        history={key: [entry.cell for entry in days] for key, days in history.days.items()},
        tallies={key: _set_values(vars(tally)) for key, tally in history.tallies.items()},
        **_skills({skill: demand.people for skill, demand in schedule.minimum.by_skill.items()}),
    )
    return Fingerprint("staff", value, value)


def for_typed(part: str, schedule: Schedule, settings: Settings, target: Demand) -> Fingerprint:
    """Like `for_staff`, for a plan of ours that also depends on what the sheet Roster gives."""
    given = schedule.brought.codes if schedule.brought else {}
    value = _hashed(staff=for_staff(schedule, settings, target).value, given=given)
    return Fingerprint(part, value, value)


def _skills(described: Sized) -> dict[str, object]:
    """Nothing at all for a site without skills, whose fingerprints are older than they are."""
    return {"skills": described} if described else {}


def _set_values(data: Any) -> Any:
    """Without the keys that hold nothing, so that a later format may add some."""
    if isinstance(data, list):
        return list(map(_set_values, data))
    if isinstance(data, dict):
        return {key: _set_values(value) for key, value in data.items() if value not in (None, "", [])}
    return data


def _hashed(**parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:20]


def _changed(settings: Settings, *shapes: Shapes) -> dict[str, Any]:
    """By name, the settings that bear on these models and differ from their original values."""
    found = {}
    for key, value in settings.shaping(*shapes).items():
        setting = DECLARED[key]
        if value != setting.parse(ORIGINAL_VALUES[setting.name]):
            found[setting.name] = value
    return found


def _demand(demand: Demand) -> list[object]:
    return [demand.slot, demand.first_weekday, demand.people]


def _schemes(schemes: Sequence[Scheme]) -> list[object]:
    return [[scheme.name, list(map(_shift, scheme.shifts))] for scheme in schemes]


def _shift(shift: Shift) -> list[object]:
    return [shift.start, shift.length, shift.weekdays, shift.premium]
