"""The migration from format 2, which planned only by squads, and knew no terms, skills or codes for shifts."""

from .codec import Json

_UNNAMED: Json = {"post": "", "skill": "", "one_off": False, "is_new": False}
_NO_TERMS: Json = {"week_minutes": None, "unavailable": [], "own_settings": [], "requests": []}


def migrated(old: Json) -> Json:
    """The data of format 3 for that of format 2."""
    schedule = old["schedule"] | {"planned_by": "squads", "codes": {"named": []}}
    schedule["history"] = schedule["history"] | {"tallies": {}}
    people = schedule["people"] = dict(schedule["people"])
    for group in ("staff", "others"):
        people[group] = [person | {"terms": _NO_TERMS, "licences": []} for person in people[group]]
    openings = [_UNNAMED | opening for opening in schedule["minimum"]["openings"]]
    schedule["minimum"] = schedule["minimum"] | {"openings": openings}
    solved = old["solved"] | {"penalty_gap": 0.0, "relief": migrated_relief(old["solved"]["relief"])}
    return old | {"schedule": schedule, "solved": solved, "posts_stood": {}, "lacks": ["Requests"]}


def migrated_relief(days: list[Json]) -> list[Json]:
    """No stop asked for a skill."""
    return [day | {"routes": [[stop | {"skill": ""} for stop in route] for route in day["routes"]]} for day in days]
