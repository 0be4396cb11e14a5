"""A site's time zone, and the nights on which its clocks change."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from .clock import DAY, QUARTER
from .errors import Unreadable, did_you_mean
from .spelling.values import Value, folded, text
from .spelling.wording import quoted

_MINUTE = timedelta(minutes=1)


def parse_time_zone(value: Value) -> ZoneInfo:
    """`Europe/Berlin`, in any case, or just `Berlin`. Short forms such as EST would leave out summer time."""
    typed = folded(value).replace(" ", "_")
    zones = sorted(name for name in available_timezones() if "/" in name or name == "UTC")
    found = [name for name in zones if name.lower() == typed] or _in_the_city(typed, zones)
    if len(found) != 1:
        hint = did_you_mean(found[0] if found else text(value), zones)
        raise Unreadable(
            f"{quoted(value)} is not a time zone", f"{hint}Type a region and a city, such as Europe/London."
        )
    return ZoneInfo(found[0])


def _in_the_city(city: str, zones: list[str]) -> list[str]:
    return [name for name in zones if name.lower().endswith(f"/{city}") and not name.startswith("Etc/")]


class Change(NamedTuple):
    """When the clock reaches the minute `at`, it is put forward by so many, or back."""

    at: int
    by: int


@dataclass(frozen=True)
class Clock:
    """Converts between the clock's minutes and those that really pass, both from the midnight that starts day 0.

    A time that comes twice is the first of the two, and one that is skipped is the moment of the change.
    """

    changes: tuple[Change, ...] = ()

    def elapsed(self, minute: int) -> int:
        """The real minutes at a time on the clock."""
        return minute - self._gained(minute) + self._gained(0) if self.changes else minute

    def _gained(self, minute: int) -> int:
        passed = (change for change in self.changes if minute >= change.at)
        return sum(min(change.by, minute - change.at) for change in passed)

    def minutes_between(self, start: int, end: int) -> int:
        """Of two times on the clock."""
        return self.elapsed(end) - self.elapsed(start)

    def shown(self, elapsed: int) -> int:
        """The time on the clock after so many real minutes."""
        minute = elapsed
        for change in self.changes:
            # Clocks that went back at the first midnight did so on the day before.
            is_ahead = change.at > 0 or (change.at == 0 and change.by > 0)
            if is_ahead and minute >= change.at:
                minute += change.by
        return minute

    def existing(self, minute: int) -> int:
        """A time on the clock or, if the clock skips it, the time that it jumps to."""
        skipping = (change for change in self.changes if change.at <= minute < change.at + change.by)
        return next((change.at + change.by for change in skipping), minute)


STEADY_CLOCK = Clock()


def clock_in(zone: ZoneInfo | None, start: date, days: range) -> Clock:
    """For these days, counted from `start`."""
    if not zone:
        return STEADY_CLOCK
    midnight = datetime.combine(start, time())
    moment = (midnight + timedelta(days.start)).replace(tzinfo=zone).astimezone(UTC)
    changes = []
    for _ in range(len(days) * DAY // QUARTER):
        expected = moment.astimezone(zone).replace(tzinfo=None) + QUARTER * _MINUTE
        moment += QUARTER * _MINUTE
        if jump := moment.astimezone(zone).replace(tzinfo=None) - expected:
            changes.append(Change(at=(expected - midnight) // _MINUTE, by=jump // _MINUTE))
    return Clock(tuple(changes))
