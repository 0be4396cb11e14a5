"""A calendar for each guard, which also cancels whatever earlier ones had and this schedule has not."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from ...model.calendar_entries import CalendarEntry, event_key
from ...model.clock import DAY, span
from ...model.codes import TRAINING
from ...model.post_plan import SPARE, Posting, Stand
from ...model.row import Row, days_off
from ...model.schedule import Schedule
from ...model.settings import Settings
from ...model.spelling import name_key
from ...model.time_zones import clock_in
from ...model.timeline import spells_of
from .earlier_calendars import CANCELLED, PRODUCT, SOURCE_PROPERTY, CalendarEvent, EarlierCalendar, owner_properties

_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d")
_LONGEST_NAME = 50
_ZONE_MARGIN = timedelta(400)


@dataclass
class _Diary:
    """One person's events by their IDs."""

    row: Row
    standing: dict[str, CalendarEvent] = field(default_factory=dict)
    gone: dict[str, CalendarEvent] = field(default_factory=dict)
    posts: dict[str, Sequence[Stand]] = field(default_factory=dict)


def source_mark(workbook_stem: str) -> str:
    """The same for every period of one site's workbook."""
    return _digest(re.sub(r"-\d{4}-\d\d-\d\d$", "", workbook_stem))


def _digest(words: str) -> str:
    return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:16]


class Calendars:
    def __init__(self, schedule: Schedule, settings: Settings, source: str, postings: Iterable[Posting] = ()) -> None:
        self.schedule = schedule
        self.period = schedule.period
        self.settings = settings
        self.source = source
        self._clock = clock_in(settings.time_zone, self.period.start, range(self.period.days + 2))
        self._least_sequence = 0
        self._diaries = {row.key: _Diary(row) for row in schedule.rows}
        self._names_by_id = {row.id: row.name for row in schedule.rows}
        self._file_names = {name.casefold() for name in _named(self._diaries)}
        stands = {(posting.row.id, posting.day): posting.stands for posting in postings}
        for row in schedule.rows:
            for spell in spells_of(row.cells, settings, training=row.training):
                event = self._event(event_key(row), self.period.on(spell.day), row.cells[spell.day], row)
                self._diaries[row.key].standing[event.uid] = event
                self._diaries[row.key].posts[event.uid] = stands.get((row.id, spell.day), ())

    def _event(self, key: str, on: date, code: str, row: Row) -> CalendarEvent:
        owner = _digest(f"{self.settings.site}\n{key}")
        day = self.period.day_of(on)
        spell = next(iter(spells_of([code], self.settings, day, row.training)), None)
        minutes = (spell.start, spell.end) if spell else (day * DAY, (day + 1) * DAY)
        midnight = datetime.combine(self.period.start, time())
        start, end = (midnight + timedelta(minutes=self._clock.existing(minute)) for minute in minutes)
        title = (
            "Training" if code == TRAINING else f"Shift {self.schedule.codes.shown(code)}" if code else "Earlier entry"
        )
        return CalendarEvent(f"{on:%Y%m%d}-{owner}@vlsched-xl", title, start, end)

    def _diary(self, name: str, row_id: str) -> _Diary:
        """Someone who is no longer on the roster still needs one, to clear their phone."""
        row = Row(row_id, "", name, days_off(self.period.days))
        return self._diaries.setdefault(row.key, _Diary(row))

    def cancel(self, entries: Iterable[CalendarEntry]) -> None:
        """Those that the workbook knows to be gone."""
        for entry in entries:
            diary = self._diary(entry.name, entry.row_id)
            event = self._event(entry.key, entry.on, entry.code, diary.row)
            diary.gone[event.uid] = event

    def follow(self, file_name: str, earlier: EarlierCalendar) -> bool:
        """Cancel what an earlier file has for this period and this one has not. False for another schedule's file."""
        could_be_renamed = not earlier.source or earlier.site == self.settings.site
        if not self._is_ours(earlier) and not (file_name.casefold() in self._file_names and could_be_renamed):
            return False
        name = self.schedule.people.current_name(earlier.name) or self._names_by_id.get(earlier.row_id, "")
        self._least_sequence = max(self._least_sequence, earlier.sequence + 1)
        for event in earlier.events:
            if self.period.start <= event.on <= self.period.last:
                self._diary(name, earlier.row_id).gone[event.uid] = event
        return True

    def _is_ours(self, earlier: EarlierCalendar) -> bool:
        """Two zones may share a folder, and one must never cancel the other's duties."""
        if earlier.source == self.source:
            return True
        if earlier.events and earlier.site != self.settings.site:
            return False
        is_known = name_key(earlier.name) in self._diaries or name_key(earlier.name) in self.schedule.people.by_key
        return bool(earlier.site) or not earlier.source or is_known

    def only_cancelling(self) -> list[str]:
        """Those who have a calendar, but no row."""
        return [diary.row.who for diary in self._diaries.values() if not diary.row.squad]

    def files(self, now: datetime) -> Iterator[tuple[str, bytes]]:
        """A name and its content for each person."""
        sequence = max(self._least_sequence, int((now - _SEQUENCE_EPOCH).total_seconds()))
        zone = self._zone()
        for name, diary in _named(self._diaries).items():
            yield name, self._calendar(diary, zone, now, sequence)

    def _zone(self) -> Any:
        from icalendar import Timezone  # only this export needs it

        if not (zone := self.settings.time_zone):
            return None
        first, last = self.period.start - _ZONE_MARGIN, self.period.last + _ZONE_MARGIN
        return Timezone.from_tzinfo(zone, zone.key, first_date=first, last_date=last)

    def _calendar(self, diary: _Diary, zone: Any, now: datetime, sequence: int) -> bytes:
        from icalendar import Calendar, Event

        calendar, site, row = Calendar(), self.settings.site, diary.row
        calendar.add("prodid", PRODUCT)
        calendar.add("version", "2.0")
        calendar.add("x-wr-calname", f"{site} {row.who}".strip())
        for key, value in {SOURCE_PROPERTY: self.source, **owner_properties(row.name, row.id)}.items():
            calendar.add(key, value)
        if zone:
            calendar.add_component(zone)
        for uid, due in sorted((diary.gone | diary.standing).items()):
            event, stands = Event(), uid in diary.standing
            event.add("uid", uid)
            event.add("dtstamp", now)
            event.add("sequence", sequence)
            event.add("dtstart", due.start.replace(tzinfo=self.settings.time_zone))
            event.add("dtend", due.end.replace(tzinfo=self.settings.time_zone))
            posts = diary.posts.get(uid, ())
            event.add("summary", _with_posts(due.title, posts) if stands else CANCELLED + due.title)
            event.add("status", "CONFIRMED" if stands else "CANCELLED")
            whose = f"{row.who}, squad {row.squad}" if row.squad else row.who
            event.add("description", "\n".join([whose, *(f"{span(at.start, at.end)} {at.post}" for at in posts)]))
            if site:
                event.add("location", site)
            calendar.add_component(event)
        return bytes(calendar.to_ical())


def _with_posts(title: str, stands: Sequence[Stand]) -> str:
    posts = list(dict.fromkeys(stand.post for stand in stands if stand.post != SPARE))
    return f"{title}: {', '.join(posts) or SPARE}" if stands else title


def _named(diaries: Mapping[str, _Diary]) -> dict[str, _Diary]:
    found: dict[str, _Diary] = {}
    taken: set[str] = set()
    for diary in diaries.values():
        name = re.sub(r"\W+", "-", f"{diary.row.id} {diary.row.name}").strip("-")[:_LONGEST_NAME] or "guard"
        while name.casefold() in taken or _RESERVED_ON_WINDOWS.fullmatch(name.casefold()):
            name += "_"
        taken.add(name.casefold())
        found[f"{name}.ics"] = diary
    return found
