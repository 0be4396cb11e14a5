"""Open the files of one zone: an input, a schedule, or an input together with its schedule."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from ..model.calendar_entries import CalendarEntry, entries_by_id, entries_of
from ..model.clock import HOUR
from ..model.edits.settle import Settled, settle
from ..model.errors import refuse
from ..model.inputs import Inputs
from ..model.minimum import dated_minimum
from ..model.period import ALWAYS
from ..model.schedule import Schedule
from ..model.spelling import Value, counted
from ..workbook.layout import PLAN, SQUAD_PREFIX, Extras
from ..workbook.read.additions import uncarried
from ..workbook.read.files import load_book
from ..workbook.read.inputs import Reading, read_inputs
from ..workbook.read.merge import merged, snapshot
from ..workbook.read.settings import Given, read_overrides
from ..workbook.read.tabs import header_row, read_edits
from ..workbook.sheet import Book
from ..workbook.stored import is_schedule, read_stored
from ..workbook.stored.defaults import defaults_by_key
from ..workbook.stored.plan import Entries, StoredPlan

Overrides = Mapping[str, Given]


@dataclass(frozen=True)
class Opened:
    """A file without its generated sheets. A schedule also has its stored plan, its tabs and the user's additions."""

    book: Book
    stored: StoredPlan | None = None
    typed: Schedule | None = None
    extras: Extras = field(default_factory=Extras)
    notes: tuple[str, ...] = ()

    @property
    def lost(self) -> list[str]:
        """What a build cannot carry over from it."""
        return [*self.book.features, *(thing for sheet in self.book.sheets for thing in uncarried(sheet))]

    def calendar_entries(self) -> list[CalendarEntry]:
        """All that exports of it may have put in people's calendars, but for what has been typed since the build."""
        if not self.stored or not self.typed:
            return []
        found = [*self.stored.withdrawn, *entries_of(self.stored.schedule)]
        if self.stored.format_version == 1:
            found += [*entries_by_id(self.stored.schedule), *entries_by_id(self.typed)]
        return found

    def read(self, overrides: Overrides, today: date, book: Book | None = None) -> Reading:
        """Its input sheets, or those of another `book` as inputs to this schedule."""
        defaults = defaults_by_key(self.stored.defaults if self.stored else None)
        reading = read_inputs(book or self.book, overrides, self.typed, today, defaults)
        return replace(reading, notes=[*self.notes, *reading.notes])

    def settled(self, inputs: Inputs) -> Settled | None:
        """Its tabs by person and date; None for a plain input."""
        if not self.stored or not self.typed:
            return None
        return settle(self.stored.schedule, self.typed, inputs.staff, inputs.open_from)


def overrides_from(settings: Mapping[str, Value] | None, settings_file: Path | None) -> dict[str, Given]:
    """The values that beat the Settings sheet."""
    return read_overrides(load_book(settings_file) if settings_file else None, settings or {})


def open_file(path: Path) -> Opened:
    """An input or a schedule, in any format that can be read."""
    return opened_book(load_book(path))


def opened_book(book: Book) -> Opened:
    """Like `open_file`, for a book that is loaded already."""
    if is_schedule(book):
        stored = read_stored(book)
        edited = read_edits(book, stored)
        return Opened(edited.rest, stored, typed=edited.schedule, extras=edited.extras, notes=tuple(edited.notes))
    if any(sheet.name.startswith(SQUAD_PREFIX) and header_row(sheet) is not None for sheet in book.sheets):
        remedy = "Go back to a backup. To start afresh, copy the input sheets into a new workbook."
        raise refuse(book.name, f"it has squad tabs, but the hidden sheet {PLAN} is gone", remedy)
    return Opened(book)


def combined(
    source: Opened, target: Opened, overrides: Overrides, today: date
) -> tuple[Reading, Mapping[str, Entries]]:
    """Read `source` with what was typed on the input sheets of the schedule that it is about to replace."""
    assert target.stored
    plain = target.read(overrides, today, source.book)
    for sheet in target.book.sheets:
        sheet.origin = f"{target.book.name}, "
    built = target.read({}, today).kept
    sheets, notes = merged(plain.kept, built, target.stored.base, plain.defaults)
    book = Book(source.book.name, sheets, {**built.defined_names, **plain.kept.defined_names})
    reading = target.read(overrides, today, book)
    on_the_input = [note for note in plain.notes if note not in plain.on_unread_sheets]
    remarks = list(dict.fromkeys([*on_the_input, *notes, *reading.notes]))
    return replace(reading, notes=remarks), snapshot(plain.kept)


def what_was_read(name: str, inputs: Inputs) -> str:
    """One line by which the user can tell that the file was understood."""
    period = inputs.period
    weekly = inputs.requirements.with_posts(post for post in inputs.posts if post.dates == ALWAYS)
    open_days = sum(any(weekly.day(day)) for day in range(weekly.cycle_days))
    days = f"{open_days} of {weekly.cycle_days} days" if open_days < weekly.cycle_days else f"{open_days} days"
    peak, hours = max(weekly.people), f"{weekly.weekly_hours:.10g} hours a week"
    if dated := [post for post in inputs.posts if post.dates != ALWAYS]:
        peak = max(dated_minimum(period, inputs.requirements, inputs.posts).total.people)
        minutes = sum(post.length * post.guards for post in dated for on in period.dates if post.opens_on(on))
        on_dates = f"{minutes / HOUR:.10g} hours at dated posts in this period"
        hours = f"{hours} and {on_dates}" if open_days else on_dates
    lists: dict[str, Sized] = {
        "post": inputs.posts,
        "scheme": inputs.schemes,
        "staff name": inputs.staff,
        "leave row": inputs.leave[len(inputs.typed.absences) if inputs.typed else 0 :],
    }
    lists["requested day"] = [r for person in inputs.staff for r in person.terms.requests if r.on <= period.last]
    parts = [f"{weekly.slot}-minute slots", days, f"peak {peak}", hours] if open_days else [f"peak {peak}", hours]
    parts += [counted(len(rows), what) for what, rows in lists.items() if rows]
    if inputs.typed:
        parts.append(
            f"a Roster of {counted(len(inputs.typed.lines), 'row')} and {counted(len(inputs.typed.dates), 'day')}"
        )
    return f"Read {name}: {', '.join(parts)}."
