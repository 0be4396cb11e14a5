"""Public holidays, from a country's calendar or a list of dates."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from .clock import day_label
from .errors import Unreadable
from .spelling.days import calendar_date, date_order
from .spelling.values import Value, means_none, text
from .spelling.wording import quoted, some_of

# A day in lieu is never further than this from its holiday.
_NEAR = timedelta(7)
# The comma in "Dec 24, 2027" parts nothing.
_SEPARATOR = re.compile(r"[,;](?! ?\d{4}(?:$|[,;]))")
_REGION = re.compile(r"[A-Za-z]{2,}(-[A-Za-z0-9]{1,3})?")


@dataclass(frozen=True)
class Holiday:
    on: date
    # The day off that it gives: where it falls on a weekend, a country may observe it on a weekday.
    observed: date

    @property
    def has_day_in_lieu(self) -> bool:
        return self.observed != self.on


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

    def observed_among(self, dates: Sequence[date]) -> list[date]:
        """Those of these consecutive dates on which a holiday gives a day off."""
        observed = {holiday.observed for holiday in self.around(dates[0], dates[-1])}
        return [day for day in dates if day in observed]

    def around(self, first: date, last: date) -> list[Holiday]:
        """Each holiday once, from a week before these dates to a week after."""
        start = first - 2 * _NEAR
        days = [start + timedelta(day) for day in range((last + 2 * _NEAR - start).days)]
        found = {day: Holiday(day, day) for day in days if day in self.dates}
        for region in self.regions:
            for holiday in _paired(region, days):
                if holiday.has_day_in_lieu or holiday.on not in found:
                    found[holiday.on] = holiday
        # A listed date that is a region's day in lieu is no second holiday.
        in_lieu = {holiday.observed for holiday in found.values() if holiday.has_day_in_lieu}
        return [found[day] for day in sorted(found.keys() - in_lieu.intersection(self.dates))]

    def regional_warnings(self, days: Sequence[date]) -> Iterator[str]:
        """For each country that is named without a region, although its regions differ."""
        years = tuple(sorted({day.year for day in days}))
        with_a_region = {region.partition("-")[0] for region in self.regions if "-" in region}
        for country in self.regions:
            if "-" not in country and country not in with_a_region and (regional := _regional(country, years)):
                yield _regional_warning(country, regional, days)


class _Regional(NamedTuple):
    """A holiday that only some regions have, and one such region."""

    on: date
    name: str
    region: str


def _regional_warning(country: str, regional: Sequence[_Regional], days: Sequence[date]) -> str:
    missed = [holiday for holiday in regional if holiday.on in days]
    named = [f"{holiday.name} on {day_label(holiday.on)}" for holiday in sorted(missed)]
    in_period = f" In this period some regions also have {some_of(named, most=3)}." if missed else ""
    example = (missed or regional)[0].region
    return (
        f"Holidays in {country} depend on the region, and only those of the whole country are used.{in_period} "
        f"Name your region, such as {example}."
    )


@lru_cache(maxsize=16)
def _regional(country: str, years: tuple[int, ...]) -> list[_Regional]:
    national = _calendar(country)
    found: dict[date, _Regional] = {}
    for part in getattr(national, "subdivisions", ()):
        region = f"{country}-{part}"
        for day, name in _calendar(region, years=years).items():
            if day not in national:
                found.setdefault(day, _Regional(day, name, region))
    return list(found.values())


def _paired(region: str, days: Sequence[date]) -> Iterator[Holiday]:
    """A region's holidays, each with its day in lieu."""
    listed, plain = _calendar(region), _calendar(region, observed=False)
    plain_days = [day for day in days if day in plain]
    days_in_lieu = [day for day in days if day in listed and day not in plain]
    observed: dict[date, date] = {}
    for in_lieu in days_in_lieu:
        waiting = {day: plain[day] for day in plain_days if day not in observed}
        if own := _holiday_behind(in_lieu, listed[in_lieu], waiting):
            observed[own] = in_lieu
        else:
            yield Holiday(in_lieu, in_lieu)
    for day in plain_days:
        if day in listed:
            yield Holiday(day, observed.get(day, day))
        elif day in observed:
            yield Holiday(observed[day], observed[day])  # some countries move the holiday itself


def _holiday_behind(in_lieu: date, title: str, names: Mapping[date, str]) -> date | None:
    """The nearest holiday that the title of a day in lieu names; or else the nearest of all."""
    near = [day for day in names if abs(day - in_lieu) <= _NEAR]
    named = [day for day in near if any(name in title for name in names[day].split("; "))]
    return min(named or near, key=lambda day: abs(day - in_lieu), default=None)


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
        items = [item.strip() for item in _SEPARATOR.split(text(value)) if item.strip()]
    regions, dates = [], []
    for item in items:
        if _REGION.fullmatch(text(item)):
            region = text(item).upper()
            _calendar(region)  # refuses one that is not known
            regions.append(region)
        else:
            dates.append(calendar_date(item, date_order(items)))
    return Holidays(tuple(regions), tuple(dates))
