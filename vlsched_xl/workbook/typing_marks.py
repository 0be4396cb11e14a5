"""A short mark for each thing that can be typed in a schedule, to tell what one file has and another lacks."""

from collections.abc import Iterable, Iterator

from ..model.clock import day_label
from ..model.schedule import Schedule
from ..model.spelling.wording import quoted
from .layout import Extras
from .read.merge import content, digest
from .sheet import Cell, Sheet
from .stored.plan import mark


def typing_marks(schedule: Schedule, extras: Extras, sheets: Iterable[tuple[str, Sheet]]) -> dict[int, str]:
    """Each with its thing in words. `sheets` are the inputs and the user's own, by their names in a build."""
    things = [*_on_the_rows(schedule), *_added(extras)]
    things += [(f"{name}|{digest(sheet)}", f"what stands on the sheet {quoted(name)}") for name, sheet in sheets]
    return {mark(key): words for key, words in things}


def _on_the_rows(schedule: Schedule) -> Iterator[tuple[str, str]]:
    for row in schedule.rows:
        for on, entry in zip(schedule.period.dates, row.entries, strict=True):
            if entry.edited:
                yield f"{row.key}|{on}|{entry.cell}", f"{quoted(entry.cell)} for {row.who} on {day_label(on)}"
            if entry.note:
                yield f"{row.key}|{on}||{entry.note}", f"the note on {row.who} for {day_label(on)}"
    yield from ((f"{row.id}|{row.key}", f"the name of {row.who}") for row in schedule.rows if row.name)


def _added(extras: Extras) -> Iterator[tuple[str, str]]:
    """By their content alone, as a build may move them."""
    cells = [(name, cell) for name, added in extras.sheets.items() for cell in added.cells.values()]
    for guard, added in extras.guards.items():
        cells += [
            (guard, cell) for cell in (*added.cells.values(), *(Cell(note=note) for note in added.notes.values()))
        ]
    return ((typed, f"{quoted(typed)} beside {where}") for where, cell in cells if (typed := content(cell)))
