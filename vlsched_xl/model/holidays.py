"""Public holidays, from a country's calendar or a list of dates."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from .clock import day_label
from .errors import Unreadable
from .spelling import Value, means_none, quoted, some_of, text
from .spelling.days import calendar_date, date_order

# A day in lieu is never further than this from its holiday.
_NEAR = timedelta(7)


@dataclass(frozen=True)
class Holiday:
    on: date
    # The day off that it gives: where it falls on a weekend, a country may observe it on a weekday.
    observed: date


@dataclass(frozen=True)
class Holidays:
    regions: tuple[str, ...] = ()
    dates: tuple[date, ...] = ()

    def among(self, days: Sequence[date]) -> dict[date, str]:
        """The holidays among these days, and the days in lieu of them, with their names."""
        found = {day: "Holiday" for day in days if day in self.dates}
        for region in self.regions:
            calendar = _calendar(region)
            found |= {day: calendar[day] for day in days if day in calendar}
        return found

    def around(self, first: date, last: date) -> list[Holiday]:
        """Each holiday once, from a week before these dates to a week after."""
        start = first - 2 * _NEAR
        days = [start + timedelta(day) for day in range((last + 2 * _NEAR - start).days)]
        found = {day: Holiday(day, day) for day in days if day in self.dates}
        for region in self.regions:
            for holiday in _paired(region, days):
                if holiday.observed != holiday.on or holiday.on not in found:
                    found[holiday.on] = holiday
        in_lieu = {holiday.observed for holiday in found.values() if holiday.observed != holiday.on}
        return [holiday for day, holiday in sorted(found.items()) if day not in in_lieu or day not in self.dates]

    def regional_warnings(self, days: Sequence[date]) -> Iterator[str]:
        """For each country that is named without a region, although its regions differ."""
        years = tuple(sorted({day.year for day in days}))
        for country in (region for region in self.regions if "-" not in region):
            extra = _regional(country, years)
            if not extra or any(region.startswith(f"{country}-") for region in self.regions):
                continue
            missed = [f"{name} on {day_label(day)}" for day, (name, _) in sorted(extra.items()) if day in days]
            example = next((part for day, (_, part) in extra.items() if day in days), next(iter(extra.values()))[1])
            in_period = f" In this period some regions also have {some_of(missed, most=3)}." if missed else ""
            yield (
                f"Holidays in {country} depend on the region, and only those of the whole country are used.{in_period} "
                f"Name your region, such as {country}-{example}."
            )


def _paired(region: str, days: Sequence[date]) -> Iterator[Holiday]:
    listed, plain = _calendar(region), _calendar(region, observed=False)
    waiting = [day for day in days if day in plain]
    observed = {}
    for extra in (day for day in days if day in listed and day not in plain):
        near = sorted((day for day in waiting if abs(day - extra) <= _NEAR), key=lambda day: abs(day - extra))
        named = [day for day in near if any(name in listed[extra] for name in plain[day].split("; "))]
        if own := next(iter(named or near), None):
            waiting.remove(own)
            observed[own] = extra
        else:
            yield Holiday(extra, extra)
    for day in (day for day in days if day in plain):
        # Some countries move the holiday itself.
        if day in listed or day in observed:
            yield Holiday(day if day in listed else observed[day], observed.get(day, day))


@lru_cache(maxsize=16)
def _regional(country: str, years: tuple[int, ...]) -> dict[date, tuple[str, str]]:
    """The holidays that only some regions have, each with its name and one such region."""
    national = _calendar(country)
    found: dict[date, tuple[str, str]] = {}
    for part in getattr(national, "subdivisions", ()):
        for day, name in _calendar(f"{country}-{part}", years=years).items():
            if day not in national:
                found.setdefault(day, (name, part))
    return found


def _calendar(region: str, **options: Any) -> Mapping[date, str]:
    import holidays  # slow to import, and most sites never need it

    country, _, part = region.partition("-")
    try:
        return holidays.country_holidays(country, subdiv=part or None, language="en_US", **options)
    except NotImplementedError:
        raise Unreadable(
            f"{quoted(region)} is not a known country or region", "Use a code such as US, GB-ENG or DE-BY."
        ) from None


def parse_holidays(value: Value) -> Holidays:
    # NO is Norway.
    if means_none(value) and text(value) != "NO":
        return Holidays()
    items: Sequence[Value] = [value]
    if isinstance(value, str):
        items = [item.strip() for item in re.split(r"[,;](?! ?\d{4}(?:$|[,;]))", text(value)) if item.strip()]
    regions, dates = [], []
    for item in items:
        if re.fullmatch(r"[A-Za-z]{2,}(-[A-Za-z0-9]{1,3})?", text(item)):
            regions.append(text(item).upper())
            _calendar(regions[-1])
        else:
            dates.append(calendar_date(item, date_order(items)))
    return Holidays(tuple(regions), tuple(dates))
