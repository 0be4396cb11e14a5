"""What the settings Plan by and Pattern come to."""

from collections.abc import Mapping

from ...model.named_patterns import DESIGNED_RING, NAMED_PATTERNS
from ...model.pattern import Pattern, SiteShifts
from ...model.settings import AUTO, BY_PATTERN, BY_SQUADS, BY_STAFF, Settings
from ..layout import REQUESTS, STAFF
from .lists.terms import has_terms
from .log import Log
from .table import Table


def way_to_plan(settings: Settings, tables: Mapping[str, Table], log: Log) -> str:
    """With a note on whatever that way leaves unused."""
    has_wishes = has_terms(tables[STAFF]) or bool(tables[REQUESTS].records)
    way = settings.plan_by
    if way == AUTO:
        way = BY_PATTERN if settings.pattern else BY_STAFF if has_wishes else BY_SQUADS
    if has_wishes and way != BY_STAFF:
        log.notes.append(
            f"Hours a week, Unavailable and Requests have no effect, as Plan by is {way}. To have them kept, "
            "set it to staff."
        )
    if settings.pattern and way != BY_PATTERN:
        log.notes.append(f"Pattern has no effect, as Plan by is {way}. To work it, set Plan by to pattern.")
    return way


def read_pattern(shifts: SiteShifts, where: str, log: Log) -> Pattern | None:
    """None for one that is to be designed, or after a fault."""
    typed = shifts.settings.pattern
    if not typed and not log.problems:
        names = ", ".join(pattern.name for pattern in NAMED_PATTERNS)
        remedy = f"Type a sequence such as DDNN----, or {DESIGNED_RING}, or one of: {names}."
        log.fault(where, "Plan by is pattern, but no pattern is given", remedy)
    if typed and typed != DESIGNED_RING:
        with log.at(where):
            return shifts.pattern(typed)
    return None
