"""Tell what our live formulas once showed, and now stands as a plain value, from what the user typed.

Kept as the user's own, an old "All covered" would stand beside the true flag.
"""

import re
from collections.abc import Collection, Mapping

from ...model.codes import is_known, tidy
from ...model.spelling.values import text
from ..sheet import Cell, Position, Sheet
from ..stored.plan import Footprint

_VERDICT = re.compile(
    r"All covered[:,] (every slot|by minimums) .*|SHORT in \d+ slot.*|Covered only once the open lines .*"
    r"|CHECK (the squad tabs|Requirements): .*|Inputs (are as they were built\.|changed\b.*build again.*)"
    r"|This is a copy of a tab.*|(SHORT|OPEN) \d+( .*)?|OK \+\d+|No spare|Build again"
)
_ON_A_ROW = re.compile(
    r"Unknown code|Too little rest|Rest under [\d.]+ h|(Too many days|Over \d+ days) in a row|Not employed then"
    r"|Unavailable then|Listed twice|Not counted"
)
# Beside a verdict these are ours too, but someone could have typed one.
_FIGURE = re.compile(r"OK|–|open \d+|\d\d:\d\d–\d\d:\d\d(\+1)?|(([A-Z]{1,3}(\(\d+\))?|\+\d+)(, |$))+|-?[\d.]+(e-\d+)?")


def is_a_rows_check(cell: Cell) -> bool:
    """Whether it says what the column Check says."""
    return bool(_ON_A_ROW.fullmatch(text(cell.value)))


def pasted_values(
    sheet: Sheet, footprint: Footprint | None, on_the_tabs: Collection[str], is_fairness: bool
) -> set[Position]:
    """Of a generated sheet. `on_the_tabs` has the IDs, names and codes, which other sheets repeat."""
    plain = {at: cell for at, cell in sheet.cells.items() if not cell.formula and not cell.blank}
    found = {at for at, cell in plain.items() if isinstance(cell.value, str) and _VERDICT.fullmatch(text(cell.value))}
    if not footprint:
        return found
    # Fairness is the one live sheet that gives no verdict.
    is_all_pasted = (bool(found) or is_fairness) and not sheet.live_cells
    rows = {row for row, _ in found}
    for (row, column), cell in plain.items():
        is_pasted_here = row in rows or row - 1 in rows or is_all_pasted
        if is_pasted_here and cell.style and row < footprint.rows and column < footprint.columns:
            typed = text(cell.value)
            if _FIGURE.fullmatch(typed) or is_a_rows_check(cell) or typed in on_the_tabs or is_known(tidy(typed)):
                found.add((row, column))
    return found


def without(cells: Mapping[Position, Cell], pasted: Collection[Position]) -> dict[Position, Cell]:
    """A note on a pasted value is still the user's."""
    return {at: Cell(note=cell.note) if at in pasted else cell for at, cell in cells.items()}
