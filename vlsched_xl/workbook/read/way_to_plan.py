"""What the settings Plan by and Pattern come to."""

from collections.abc import Mapping
from datetime import date

from ...model.clock import WEEK_DAYS, day_label, monday_of
from ...model.named_patterns import DESIGNED_RING, NAMED_PATTERNS
from ...model.pattern import Pattern, SiteShifts
from ...model.settings import AUTO, BY_PATTERN, BY_SQUADS, BY_STAFF, TYPED, Settings
from ..layout import REQUESTS, STAFF
from .lists.terms import has_terms
from .log import Log
from .table import Table


def way_to_plan(settings: Settings, tables: Mapping[str, Table], has_a_roster: bool, log: Log) -> str:
    """With a note on whatever that way leaves unused."""
    has_wishes = has_terms(tables[STAFF]) or bool(tables[REQUESTS].records)
    way = _way(settings, has_a_roster, has_wishes)
    if has_wishes and way not in (BY_STAFF, TYPED):
        log.notes.append(
            f"Hours a week, Unavailable and Requests have no effect, as Plan by is {way}. To have them kept, "
            "set it to staff."
        )
    if settings.pattern and way != BY_PATTERN:
        log.notes.append(f"Pattern has no effect, as Plan by is {way}. To work it, set Plan by to pattern.")
    if has_a_roster and way != TYPED:
        log.notes.append(f"The duties on the sheet Roster are not taken, as Plan by is {way}. Its absences are.")
    return way


def _way(settings: Settings, has_a_roster: bool, has_wishes: bool) -> str:
    if settings.plan_by != AUTO:
        return settings.plan_by
    if has_a_roster:
        return TYPED
    if settings.pattern:
        return BY_PATTERN
    return BY_STAFF if has_wishes else BY_SQUADS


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


def usual_pattern_start(pattern: Pattern | None, start: date, log: Log) -> date:
    """The Start date; but a designed ring, and a named pattern of whole weeks, begin on the Monday of its week."""
    monday = monday_of(start)
    if not pattern or (pattern.named and pattern.named.is_weekly):
        return monday
    if start != monday and len(pattern.sequences[0]) % WEEK_DAYS == 0:
        log.notes.append(
            f"The Pattern is taken to begin on the Start date, {day_label(start)}. If it is written from a Monday, "
            f"set Pattern start to {monday}."
        )
    return start
