"""Take our generated sheets out of a schedule, with all that was typed on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ...model.schedule import Schedule
from ...model.spelling.values import text
from ...model.spelling.wording import quoted, some_of
from ..layout import CALC, FAIRNESS, PLAN, Extras, tab_name
from ..references import Rewrite, renaming_sheets, rewritten, rewritten_names
from ..sheet import Book, Cell
from ..stored.plan import StoredPlan
from .additions import additions, uncarried
from .log import Log
from .pasted_values import pasted_values, without
from .tabs import TabReader, refuse_typed_copies

Key = TypeVar("Key")


@dataclass(frozen=True)
class Edited:
    """A built workbook as it stands: the schedule, and the book without our generated sheets."""

    schedule: Schedule
    extras: Extras
    rest: Book
    notes: list[str]
    # On why its live flags may not be true.
    cautions: list[str]
    # By its cell, each word such as Vacant that stands in the place of a name.
    nobody: dict[str, str]


def read_edits(book: Book, stored: StoredPlan) -> Edited:
    """Take our generated sheets out of a book, and read what was typed on them. The book knows its `held` sheets."""
    log, extras, issued = Log(), Extras(), stored.schedule
    tabs = {tab_name(squad): squad for squad in issued.squads()}
    ours = {name: sheet for name in (*tabs, *stored.footprints) if name in book.held and (sheet := book.sheet(name))}
    hidden = (book.sheet(CALC), book.sheet(PLAN))
    own_sheets = [sheet for sheet in book.sheets if sheet not in (*ours.values(), *hidden)]
    notes = [
        f"The sheet {quoted(s.name)} is {name}, and a build calls it that again."
        for name, s in ours.items()
        if s.name != name
    ]
    on_the_tabs = {text(cell.value) for name in tabs for cell in ours[name].cells.values()}
    reader, lost, pasted_on = TabReader(issued, extras, log), list(book.features), []
    for name, sheet in ours.items():
        footprint = stored.footprints.get(name)
        pasted = pasted_values(sheet, footprint, on_the_tabs, is_fairness=name == FAIRNESS)
        pasted_on += [sheet.name] if pasted and book.data else []
        lost += uncarried(sheet, is_generated=True, own_charts=footprint.charts if footprint else 0)
        if name not in tabs:
            extras.sheets[name] = additions(sheet, footprint, without(sheet.cells, pasted))
        elif sheet.filled():
            reader.read(sheet, tabs[name], footprint, pasted)
    log.raise_problems()
    schedule = replace(issued, rows=reader.finish(), spellings=reader.spellings)
    refuse_typed_copies(own_sheets, schedule, issued)
    rest = replace(book, sheets=own_sheets, features=[*lost, *reader.lost()])
    if new_names := {sheet.name: name for name, sheet in ours.items() if sheet.name != name}:
        rest, extras = _following(rest, extras, renaming_sheets(new_names))
    return Edited(schedule, extras, rest, [*notes, *log.remarks()], list(_cautions(book, pasted_on)), reader.nobody)


def _cautions(book: Book, pasted_on: Sequence[str]) -> Iterator[str]:
    if pasted_on:
        yield (
            f"Values were pasted over the live flags on {some_of(pasted_on)}, so those no longer follow what is typed. "
            "A build puts the formulas back."
        )
    if book.is_calculated_by_hand:
        yield (
            f"Calculation was set to manual in {book.name}, so its flags and formulas follow what is typed only after "
            "F9. A build sets it to automatic."
        )


def _following(rest: Book, extras: Extras, rewrite: Rewrite) -> tuple[Book, Extras]:
    """With the user's formulas pointing at our sheets under the names that a build gives back to them."""

    def follow(cells: Mapping[Key, Cell]) -> dict[Key, Cell]:
        return {key: replace(cell, formula=rewrite(cell.formula)) for key, cell in cells.items()}

    sheets = [rewritten(sheet, rewrite) for sheet in rest.sheets]
    names = rewritten_names(rest.defined_names, rewrite)
    return replace(rest, sheets=sheets, defined_names=names), Extras(
        sheets={name: replace(added, cells=follow(added.cells)) for name, added in extras.sheets.items()},
        guards={guard: replace(added, cells=follow(added.cells)) for guard, added in extras.guards.items()},
    )
