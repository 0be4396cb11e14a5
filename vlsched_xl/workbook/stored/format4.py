"""The migration from format 4, which knew no brought rosters."""

from .codec import Json


def migrated(old: Json) -> Json:
    """The data of format 5 for that of format 4."""
    schedule = old["schedule"]
    roster, rotation = schedule["roster"], schedule["roster"]["rotation"]
    if rotation:
        roster = roster | {"rotation": rotation | {"letters": _with_words(rotation["letters"])}}
    schedule = schedule | {"roster": roster, "codes": _with_words(schedule["codes"]), "brought": None}
    return old | {"schedule": schedule, "solved": old["solved"] | {"trial": {}}}


def _with_words(codes: Json) -> Json:
    return codes | {"words": []}
