"""Staff and their booked leave."""

from dataclasses import dataclass
from datetime import date

from .clock import HOUR

DAYS, EVENINGS, NIGHTS = "day", "evening", "night"
MORNING_FROM, EVENING_FROM, NIGHT_FROM = 4 * HOUR, 12 * HOUR, 20 * HOUR
TIME_OF_DAY_WORDS = {
    **dict.fromkeys(["day", "days", "daytime", "morning", "mornings", "early", "am"], DAYS),
    **dict.fromkeys(["evening", "evenings", "afternoon", "afternoons", "late", "swing", "pm"], EVENINGS),
    **dict.fromkeys(["night", "nights", "overnight", "graveyard", "mid", "mids"], NIGHTS),
}


def time_of_day_of(start: int) -> str:
    if not MORNING_FROM <= start < NIGHT_FROM:
        return NIGHTS
    return DAYS if start < EVENING_FROM else EVENINGS


@dataclass(frozen=True)
class Person:
    name: str
    wage: float | None = None
    supervisor: bool = False
    squad: str = ""
    prefers: str = ""


@dataclass(frozen=True)
class Leave:
    """`person` is a name or a guard's ID; `where` is the row that booked it, for messages."""

    person: str
    first: date
    last: date
    code: str
    where: str = ""
