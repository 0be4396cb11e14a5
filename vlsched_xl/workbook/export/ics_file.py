"""Write one person's calendar as an iCalendar file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from ...model.clock import span
from ...model.period import Period
from ...model.post_plan import SPARE, Stand
from ...model.row import Row
from ...model.settings import Settings
from .earlier_calendars import CANCELLED, PRODUCT, SOURCE_PROPERTY, CalendarEvent, owner_properties

_ZONE_MARGIN = timedelta(400)


@dataclass
class Diary:
    """One person's events by their IDs."""

    row: Row
    standing: dict[str, CalendarEvent] = field(default_factory=dict)
    gone: dict[str, CalendarEvent] = field(default_factory=dict)
    posts: dict[str, Sequence[Stand]] = field(default_factory=dict)


class IcsWriter:
    """Holds what all the files of one export share. An event replaces one with a lower `sequence`."""

    def __init__(self, period: Period, settings: Settings, *, source: str, now: datetime, sequence: int) -> None:
        from icalendar import Timezone  # only this export needs it

        self.site = settings.site
        self.zone = settings.time_zone
        self.source = source
        self.now = now
        self.sequence = sequence
        self._zone_rules = None
        if self.zone:
            first, last = period.start - _ZONE_MARGIN, period.last + _ZONE_MARGIN
            self._zone_rules = Timezone.from_tzinfo(self.zone, self.zone.key, first_date=first, last_date=last)

    def content(self, diary: Diary) -> bytes:
        """The file of a diary."""
        from icalendar import Calendar

        calendar, row = Calendar(), diary.row
        calendar.add("prodid", PRODUCT)
        calendar.add("version", "2.0")
        calendar.add("x-wr-calname", f"{self.site} {row.who}".strip())
        for key, value in {SOURCE_PROPERTY: self.source, **owner_properties(row.name, row.id)}.items():
            calendar.add(key, value)
        if self._zone_rules:
            calendar.add_component(self._zone_rules)
        for _, due in sorted((diary.gone | diary.standing).items()):
            calendar.add_component(self._event(due, diary))
        return bytes(calendar.to_ical())

    def _event(self, due: CalendarEvent, diary: Diary) -> Any:
        from icalendar import Event

        row, posts = diary.row, diary.posts.get(due.uid, ())
        is_standing = due.uid in diary.standing
        whose = f"{row.who}, squad {row.squad}" if row.squad else row.who
        where = [f"{span(stand.start, stand.end)} {stand.post}" for stand in posts]
        event = Event()
        event.add("uid", due.uid)
        event.add("dtstamp", self.now)
        event.add("sequence", self.sequence)
        event.add("dtstart", due.start.replace(tzinfo=self.zone))
        event.add("dtend", due.end.replace(tzinfo=self.zone))
        event.add("summary", _with_posts(due.title, posts) if is_standing else CANCELLED + due.title)
        event.add("status", "CONFIRMED" if is_standing else "CANCELLED")
        event.add("description", "\n".join([whose, *where]))
        if self.site:
            event.add("location", self.site)
        return event


def _with_posts(title: str, stands: Sequence[Stand]) -> str:
    posts = list(dict.fromkeys(stand.post for stand in stands if stand.post != SPARE))
    return f"{title}: {', '.join(posts) or SPARE}" if stands else title
