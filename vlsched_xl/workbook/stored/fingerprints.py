"""What each stored result was solved for, in a form that no new field and no new default can change."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...model.demand import Demand, Post
from ...model.inputs import Inputs
from ...model.settings import DECLARED, Settings, Shapes
from ...model.shifts import Scheme
from ...model.spelling import name_key
from . import format1_digests
from .defaults import ORIGINAL_VALUES


@dataclass(frozen=True)
class Fingerprint:
    part: str
    value: str
    # What format 1 would have stored for the same inputs.
    in_format_1: str

    def is_among(self, stored: Mapping[str, str]) -> bool:
        """Whether the stored result is still the one for these inputs."""
        return stored.get(self.part) in (self.value, self.in_format_1)


@dataclass(frozen=True)
class RosterFingerprints:
    # Of the shifts on offer, of their prices, and of the roster itself.
    choice: Fingerprint
    comparison: Fingerprint
    roster: Fingerprint


def for_relief(posts: Sequence[Post], settings: Settings) -> Fingerprint:
    """Of the relief routes for these posts."""
    described = [
        [post.name, post.weekdays, post.start, post.length, post.guards, post.dates.first, post.dates.last]
        for post in posts
    ]
    value = _hashed(posts=described, settings=_changed(settings, "relief") if posts else {})
    return Fingerprint("relief", value, format1_digests.relief(posts, settings))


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
    return [[scheme.name, [[s.start, s.length, s.weekdays, s.premium] for s in scheme.shifts]] for scheme in schemes]
