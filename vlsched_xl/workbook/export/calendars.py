"""A calendar for each guard, which also cancels whatever earlier ones had and this schedule has not."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, date, datetime

from ...model.calendar_entries import CalendarEntry, event_key
from ...model.clock import DAY
from ...model.codes import TRAINING
from ...model.post_plan import Posting
from ...model.row import Row, days_off
from ...model.schedule import Schedule
from ...model.settings import Settings
from ...model.spelling.values import name_key
from ...model.time_zones import clock_in
from ...model.timeline import spells_of
from .earlier_calendars import CalendarEvent, EarlierCalendar
from .ics_file import Diary, IcsWriter

_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d")
_LONGEST_NAME = 50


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
        self._diaries = {row.key: Diary(row) for row in schedule.rows}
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
        start, end = (self.period.moment(self._clock.existing(minute)) for minute in minutes)
        return CalendarEvent(f"{on:%Y%m%d}-{owner}@vlsched-xl", self._title(code), start, end)

    def _title(self, code: str) -> str:
        if not code:
            return "Earlier entry"
        return "Training" if code == TRAINING else f"Shift {self.schedule.codes.shown(code)}"

    def _diary(self, name: str, row_id: str) -> Diary:
        """Someone who is no longer on the roster still needs one, to clear their phone."""
        row = Row(row_id, "", name, days_off(self.period.days))
        return self._diaries.setdefault(row.key, Diary(row))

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
        """The people who have a calendar, but no row."""
        rows = [diary.row for diary in self._diaries.values()]
        return [row.who for row in rows if not row.squad and not self.schedule.is_open(row)]

    def files(self, now: datetime) -> Iterator[tuple[str, bytes]]:
        """A name and its content for each person."""
        sequence = max(self._least_sequence, int((now - _SEQUENCE_EPOCH).total_seconds()))
        writer = IcsWriter(self.period, self.settings, source=self.source, now=now, sequence=sequence)
        for name, diary in _named(self._diaries).items():
            yield name, writer.content(diary)


def _named(diaries: Mapping[str, Diary]) -> dict[str, Diary]:
    found: dict[str, Diary] = {}
    taken: set[str] = set()
    for diary in diaries.values():
        name = re.sub(r"\W+", "-", f"{diary.row.id} {diary.row.name}").strip("-")[:_LONGEST_NAME] or "guard"
        while name.casefold() in taken or _RESERVED_ON_WINDOWS.fullmatch(name.casefold()):
            name += "_"
        taken.add(name.casefold())
        found[f"{name}.ics"] = diary
    return found
