"""The migration from format 2, which planned only by squads, and knew no terms and no codes for shifts."""

from typing import Any

Json = dict[str, Any]

_NO_TERMS: Json = {"week_minutes": None, "unavailable": [], "own_settings": [], "requests": []}


def migrated(old: Json) -> Json:
    """The data of format 3 for that of format 2."""
    schedule = old["schedule"] | {"planned_by": "squads", "codes": {"named": []}}
    schedule["history"] = schedule["history"] | {"tallies": {}}
    people = schedule["people"] = dict(schedule["people"])
    for group in ("staff", "others"):
        people[group] = [person | {"terms": _NO_TERMS} for person in people[group]]
    return old | {"schedule": schedule, "solved": old["solved"] | {"penalty_gap": 0.0}}
