"""Read the calendars that an earlier export left in a folder."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

PRODUCT = "-//vlsched_xl//schedule//EN"
# An earlier export is known by this, near its start.
CALENDAR_MARK = PRODUCT.encode()
SOURCE_PROPERTY = "x-vlsched-schedule"
CANCELLED = "Cancelled: "

_DESCRIPTION = re.compile(r"(?:(?P<name>.+) \((?P<id>.+?)\)|(?P<id_alone>.+?))(?:, squad \w*)?")
_OWNER_PROPERTIES = ("x-vlsched-name", "x-vlsched-id")


@dataclass(frozen=True)
class CalendarEvent:
    uid: str
    title: str
    start: datetime
    end: datetime

    @property
    def on(self) -> date:
        return self.start.date()


@dataclass(frozen=True)
class EarlierCalendar:
    name: str
    row_id: str
    site: str
    # A digest of the workbook's name; empty in a file from the first release.
    source: str
    events: tuple[CalendarEvent, ...]
    sequence: int


def owner_properties(name: str, row_id: str) -> dict[str, str]:
    """What a calendar says of whose it is."""
    return dict(zip(_OWNER_PROPERTIES, (name.encode().hex(), row_id.encode().hex()), strict=True))


def read_calendar(content: bytes) -> EarlierCalendar | None:
    """None for one that is damaged. Times are the clock's, with no zone."""
    from icalendar import Calendar  # only this export needs it

    try:
        calendar = Calendar.from_ical(content)
        events = calendar.walk("VEVENT")
        name, row_id = _owner(calendar, events)
        return EarlierCalendar(
            name=name,
            row_id=row_id,
            site=str(events[0].get("location", "")) if events else "",
            source=str(calendar.get(SOURCE_PROPERTY, "")),
            events=tuple(map(_event, events)),
            sequence=max((int(event.get("sequence", 0)) for event in events), default=0),
        )
    except (ValueError, KeyError, TypeError, AttributeError):
        return None


def _owner(calendar: Any, events: list[Any]) -> tuple[str, str]:
    if _OWNER_PROPERTIES[1] in calendar:
        name, row_id = (bytes.fromhex(str(calendar.get(key, ""))).decode() for key in _OWNER_PROPERTIES)
        return name, row_id
    match = _DESCRIPTION.fullmatch(str(events[0]["description"])) if events else None
    return (match["name"] or "", match["id"] or match["id_alone"]) if match else ("", "")


def _event(event: Any) -> CalendarEvent:
    start, end = (event[key].dt.replace(tzinfo=None) for key in ("dtstart", "dtend"))
    return CalendarEvent(str(event["uid"]), str(event["summary"]).removeprefix(CANCELLED), start, end)
