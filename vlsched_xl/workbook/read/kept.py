"""Put a book's sheets in the form that a built workbook holds."""

from collections.abc import Mapping, Sequence

from ...model.inputs import Inputs
from ...model.settings import BY_PATTERN, BY_STAFF, TYPED
from ...model.spelling.wording import quoted
from ..layout import AGENTS, CALLS, POST_PLAN, REQUIREMENTS, ROTATION, STAFF_SHEETS, Kept
from ..references import following_sheets
from ..sheet import Sheet
from ..sheet_names import allowed_names
from .log import Log
from .minimums import Minimums
from .sheets import Sheets
from .table import Table

_SHEETS_OF_A_PLANNER = {BY_STAFF: STAFF_SHEETS, TYPED: STAFF_SHEETS, BY_PATTERN: (ROTATION,)}


def kept_sheets(
    sheets: Sheets, tables: Mapping[str, Table], minimums: Minimums, calls: Sheet | None, inputs: Inputs
) -> Kept:
    """The sheets under the names that they have in a schedule, with the user's formulas following them."""
    book, source, others = sheets.book, minimums.source, list(sheets.others)
    new_names = {} if book.is_text else {table.sheet.name: kind for kind, table in tables.items()}
    if source and minimums.in_place:
        new_names[source.name] = REQUIREMENTS
    elif source and not book.is_text:
        # A table that had to be laid out anew stays in the workbook, as it was typed.
        copy = source.copy(sheets.name_for_a_copy(source))
        others.append(copy)
        new_names[source.name] = copy.name
        sheets.log.notes.append(
            f"A schedule holds these minimums on its sheet {REQUIREMENTS}; {quoted(copy.name)} is only a copy."
        )
    moved_aside = _out_of_our_way(others, inputs, sheets.log)
    if calls:
        others.append(calls)
        moved_aside[calls.name] = CALLS
    new_names |= moved_aside
    kept = Kept(
        inputs={REQUIREMENTS: minimums.sheet} | {kind: table.sheet.copy(kind) for kind, table in tables.items()},
        places={REQUIREMENTS: minimums.lookup.place} | {kind: table.place for kind, table in tables.items()},
        lookup=minimums.lookup,
        others=[sheet.copy(moved_aside.get(sheet.name)) for sheet in others],
        defined_names=book.defined_names,
        has_calls=calls is not None,
    )
    return following_sheets(kept, {old: new for old, new in new_names.items() if old != new})


def _out_of_our_way(own_sheets: Sequence[Sheet], inputs: Inputs, log: Log) -> dict[str, str]:
    """New names for those of the user's sheets whose names this schedule needs."""
    also_ours = list(_SHEETS_OF_A_PLANNER.get(inputs.plan_by, ()))
    if inputs.posts:
        also_ours.append(POST_PLAN)
    if inputs.calls:
        also_ours += [CALLS, AGENTS]
    new_names = allowed_names([sheet.name for sheet in own_sheets], also_ours)
    for old, new in new_names.items():
        log.notes.append(f'Your sheet "{old}" is now called "{new}": its name is one that a schedule needs.')
    return new_names
