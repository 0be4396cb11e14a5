"""Public holidays, from a country's calendar or a list of dates."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from .errors import Unreadable
from .spelling import Value, means_none, quoted, text
from .spelling.days import calendar_date, date_order


@dataclass(frozen=True)
class Holidays:
    regions: tuple[str, ...] = ()
    dates: tuple[date, ...] = ()

    def among(self, days: Sequence[date]) -> dict[date, str]:
        """The holidays among these days, with their names."""
        found = {day: "Holiday" for day in days if day in self.dates}
        for region in self.regions:
            calendar = _calendar(region)
            found |= {day: calendar[day] for day in days if day in calendar}
        return found


def _calendar(region: str) -> Mapping[date, str]:
    import holidays  # slow to import, and most sites never need it

    country, _, part = region.partition("-")
    try:
        return holidays.country_holidays(country, subdiv=part or None, language="en_US")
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
