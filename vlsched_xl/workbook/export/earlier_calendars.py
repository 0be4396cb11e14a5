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
_NAME_PROPERTY, _ID_PROPERTY = "x-vlsched-name", "x-vlsched-id"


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
    return {_NAME_PROPERTY: name.encode().hex(), _ID_PROPERTY: row_id.encode().hex()}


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
    """The name and the ID. A file from the first release has them only in its events' descriptions."""
    if _ID_PROPERTY in calendar:
        name, row_id = (bytes.fromhex(str(calendar.get(key, ""))).decode() for key in (_NAME_PROPERTY, _ID_PROPERTY))
        return name, row_id
    match = _DESCRIPTION.fullmatch(str(events[0]["description"])) if events else None
    if not match:
        return "", ""
    return match["name"] or "", match["id"] or match["id_alone"]


def _event(event: Any) -> CalendarEvent:
    start, end = (event[key].dt.replace(tzinfo=None) for key in ("dtstart", "dtend"))
    return CalendarEvent(str(event["uid"]), str(event["summary"]).removeprefix(CANCELLED), start, end)
