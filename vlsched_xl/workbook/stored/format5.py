"""The migration from format 5, whose sheet Settings had no headings and no Currency."""

from .codec import Json


def migrated(old: Json) -> Json:
    """The stored plan is the same."""
    return old
