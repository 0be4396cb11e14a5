"""Open the files of one zone: an input, a schedule, or an input together with its schedule."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from ..model.errors import refuse
from ..model.inputs import Inputs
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
from ..workbook.state import Entries, State, is_schedule, read_state

Overrides = Mapping[str, Given]


@dataclass(frozen=True)
class Opened:
    """A file without its generated sheets. A schedule also has its state, edits and additions."""

    book: Book
    state: State | None = None
    schedule: Schedule | None = None
    extras: Extras = field(default_factory=Extras)
    notes: tuple[str, ...] = ()

    @property
    def lost(self) -> list[str]:
        """What a build cannot carry over from it."""
        return [*self.book.features, *(thing for sheet in self.book.sheets for thing in uncarried(sheet))]

    def read(self, overrides: Overrides, today: date) -> Reading:
        reading = read_inputs(self.book, overrides, self.schedule, today)
        return replace(reading, notes=[*self.notes, *reading.notes])


def overrides_from(settings: Mapping[str, Value] | None, settings_file: Path | None) -> dict[str, Given]:
    return read_overrides(load_book(settings_file) if settings_file else None, settings or {})


def open_file(path: Path) -> Opened:
    return opened_book(load_book(path))


def opened_book(book: Book) -> Opened:
    if is_schedule(book):
        state = read_state(book)
        edited = read_edits(book, state)
        return Opened(edited.rest, state, edited.schedule, edited.extras, tuple(edited.notes))
    if any(sheet.name.startswith(SQUAD_PREFIX) and header_row(sheet) is not None for sheet in book.sheets):
        remedy = "Go back to a backup. To start afresh, copy the input sheets into a new workbook."
        raise refuse(book.name, f"it has squad tabs, but the hidden sheet {PLAN} is gone", remedy)
    return Opened(book)


def combined(
    source: Opened, target: Opened, overrides: Overrides, today: date
) -> tuple[Reading, Mapping[str, Entries]]:
    """Read `source` with what was typed on the input sheets of the schedule that it is about to replace."""
    assert target.state
    plain = read_inputs(source.book, overrides, target.schedule, today)
    for sheet in target.book.sheets:
        sheet.origin = f"{target.book.name}, "
    sheets, notes = merged(plain.kept, target.read({}, today).kept, target.state.base)
    book = Book(source.book.name, sheets, target.book.defined_names | source.book.defined_names)
    reading = read_inputs(book, overrides, target.schedule, today)
    remarks = list(dict.fromkeys([*target.notes, *plain.notes, *notes, *reading.notes]))
    return replace(reading, notes=remarks), snapshot(plain.kept)


def what_was_read(name: str, inputs: Inputs) -> str:
    demand = inputs.requirements.with_posts(inputs.posts)
    open_days = sum(any(demand.day(day)) for day in range(demand.cycle_days))
    days = f"{open_days} of {demand.cycle_days} days" if open_days < demand.cycle_days else f"{open_days} days"
    lists = {"post": inputs.posts, "scheme": inputs.schemes, "staff name": inputs.staff, "leave row": inputs.leave}
    others = "".join(f", {counted(len(rows), what)}" for what, rows in lists.items() if rows)
    return (
        f"Read {name}: {demand.slot}-minute slots, {days}, peak {max(demand.people)}, "
        f"{demand.weekly_hours:.10g} hours a week{others}."
    )
