"""Open the files of one zone: an input, a schedule, or an input together with its schedule."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from ..model.calendar_entries import CalendarEntry, entries_by_id, entries_of
from ..model.edits.settle import Settled, settle
from ..model.errors import refuse
from ..model.inputs import Inputs
from ..model.schedule import Schedule
from ..model.spelling.values import Value
from ..model.spelling.wording import quoted, some_of
from ..workbook.layout import CALC, OPEN_LINE, PLAN, SQUAD_PREFIX, Extras
from ..workbook.read.additions import uncarried
from ..workbook.read.files import load_book
from ..workbook.read.generated_sheets import read_edits
from ..workbook.read.held_sheets import with_held_sheets
from ..workbook.read.inputs import Reading, read_inputs
from ..workbook.read.merge import merged, snapshot
from ..workbook.read.settings import Given, read_overrides
from ..workbook.read.tab_headings import header_row
from ..workbook.sheet import Book
from ..workbook.stored.defaults import defaults_by_key
from ..workbook.stored.hidden_sheet import is_schedule, read_stored
from ..workbook.stored.plan import Entries, StoredPlan
from ..workbook.typing_marks import typing_marks
from .cautions import on_the_file

Overrides = Mapping[str, Given]
# A file, or a book whose one sheet holds minimums.
Source = Path | Book


@dataclass(frozen=True)
class Opened:
    """A file without its generated sheets. A schedule also has its stored plan, its tabs and the user's additions."""

    book: Book
    stored: StoredPlan | None = None
    typed: Schedule | None = None
    extras: Extras = field(default_factory=Extras)
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    # By its cell on a tab, each word such as Vacant that stands in the place of a name.
    nobody: Mapping[str, str] = field(default_factory=dict)

    @property
    def lost(self) -> list[str]:
        """What a build cannot carry over from it."""
        return [*self.book.features, *(thing for sheet in self.book.sheets for thing in uncarried(sheet))]

    def typing(self) -> dict[int, str]:
        """Of a schedule: all that may have been typed in it, in words by its mark."""
        assert self.typed
        ours = self.book.held_as
        return typing_marks(self.typed, self.extras, [(ours.get(s.name, s.name), s) for s in self.book.sheets])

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
        book = replace(book or self.book, own_sheets=self.stored.own_sheets if self.stored else ())
        reading = read_inputs(book, overrides, self.typed, today, defaults)
        return replace(reading, notes=[*self.notes, *reading.notes])

    def settled(self, inputs: Inputs) -> Settled | None:
        """Its tabs by person and date; None for a plain input."""
        if not self.stored or not self.typed:
            return None
        settled = settle(self.stored.schedule, self.typed, inputs.staff, inputs.open_from)
        return replace(settled, notes=[*self._on_nobody(inputs), *settled.notes])

    def _on_nobody(self, inputs: Inputs) -> Iterator[str]:
        marked = [f"{quoted(word)} in {where}" for where, word in self.nobody.items()]
        if marked and not inputs.staff:
            where, word = next(iter(self.nobody.items()))
            raise refuse(
                where,
                f"{quoted(word)} says that nobody works this line, but while Staff has no names every line counts",
                "List your people on Staff, and a line with no name is open. Or clear this cell, and type LEAVE on "
                "the days that nobody works.",
            )
        if marked:
            yield f"These are no people, so their lines are open, and a build writes {OPEN_LINE}: {some_of(marked)}."


def overrides_from(settings: Mapping[str, Value] | None, settings_file: Path | None) -> dict[str, Given]:
    """The values that beat the Settings sheet."""
    return read_overrides(load_book(settings_file) if settings_file else None, settings or {})


def open_file(path: Path) -> Opened:
    """An input or a schedule, in any format that can be read."""
    opened = opened_book(load_book(path))
    return replace(opened, cautions=(*on_the_file(path), *opened.cautions))


def open_source(source: Source) -> Opened:
    """A file, or an input that is in memory."""
    return open_file(source) if isinstance(source, Path) else Opened(source)


def opened_book(book: Book) -> Opened:
    """Like `open_file`, for a book that is loaded already."""
    if is_schedule(book):
        stored = read_stored(book)
        edited = read_edits(with_held_sheets(book, stored), stored)
        return Opened(
            edited.rest,
            stored,
            typed=edited.schedule,
            extras=edited.extras,
            notes=tuple(edited.notes),
            cautions=tuple(edited.cautions),
            nobody=edited.nobody,
        )
    has_tabs = any(sheet.name.startswith(SQUAD_PREFIX) and header_row(sheet) is not None for sheet in book.sheets)
    if has_tabs or book.sheet(CALC):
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
