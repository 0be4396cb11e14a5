"""The terms on which one person works: their contract, their own rules, their availability and their requests."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from .availability import Unavailable
from .clock import hours
from .requests import Request
from .settings import DECLARED, Settings

# The settings that a column of Staff may give for one person alone.
OWN_SETTINGS = (
    "min_rest",
    "max_days_in_a_row",
    "min_days_in_a_row",
    "min_days_off",
    "max_nights_in_a_row",
    "max_week_minutes",
    "max_weekends",
    "max_hold",
    "max_extra_minutes",
    "period_minutes",
    "training_days",
)
_IN_MINUTES = ("min_rest", "max_week_minutes", "max_extra_minutes", "period_minutes")
_KEY_OF = {DECLARED[key].name: key for key in OWN_SETTINGS}


class OwnSetting(NamedTuple):
    # As on the Settings sheet.
    name: str
    value: int | None

    def __str__(self) -> str:
        if self.value is None:
            return f"{self.name} none"
        return f"{self.name} {hours(self.value) if _KEY_OF[self.name] in _IN_MINUTES else self.value}"


@dataclass(frozen=True)
class Terms:
    """Only where the plan is by staff does anyone have any."""

    # 0 for a casual.
    week_minutes: int | None = None
    unavailable: tuple[Unavailable, ...] = ()
    own_settings: tuple[OwnSetting, ...] = ()
    # Those within the period, and in the `DAYS_AHEAD` after it.
    requests: tuple[Request, ...] = ()

    def applied_to(self, settings: Settings) -> Settings:
        """The site's settings with this person's own values."""
        if not self.own_settings:
            return settings
        changes: dict = {_KEY_OF[name]: value for name, value in self.own_settings}
        return replace(settings, **changes)

    def sets(self, key: str) -> bool:
        """Whether this person has their own value for a field of `Settings`."""
        return any(_KEY_OF[own.name] == key for own in self.own_settings)

    @cached_property
    def _by_date(self) -> dict[date, list[Request]]:
        found: dict[date, list[Request]] = {}
        for request in self.requests:
            found.setdefault(request.on, []).append(request)
        return found

    def requests_on(self, on: date) -> list[Request]:
        """Those for one date."""
        return self._by_date.get(on, [])


NO_TERMS = Terms()
