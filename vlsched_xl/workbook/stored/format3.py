"""The migration from format 3, which knew no rotations."""

from .codec import Json


def migrated(old: Json) -> Json:
    """The data of format 4 for that of format 3."""
    roster = old["schedule"]["roster"]
    roster = roster | {"rotation": None, "lines": [line | {"team": ""} for line in roster["lines"]]}
    return old | {"schedule": old["schedule"] | {"roster": roster}, "solved": old["solved"] | {"patterns": []}}
