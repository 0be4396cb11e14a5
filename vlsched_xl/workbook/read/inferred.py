"""Minimums that are inferred from a brought roster, and the lines on Requirements that say so."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import replace

from ...model.demand import Demand, Post
from ...model.spelling.values import text
from ..layout import REQUIREMENTS, SHIFTS, TablePlace
from ..sheet import Cell, Sheet
from .minimums import Minimums, laid_out

_INFERRED = "INFERRED from what your roster usually provides. These should be checked:"
_CHECK = "type what the posts really need. Then delete the rows above the table."
_FOR_NOW = "Unless you change one, build adds the codes that {} lacks (mark {})."
_MARK = re.compile(r"Unless you change one.*\(mark (\w+)\)\.")
_STYLE = {"bold": True, "font_color": "#9C5700", "font_size": 10}
_NOTICE = (
    "The minimums are inferred from what your roster usually provides, and should be checked: a post that it always "
    f"leaves empty does not show as short. Correct them on {REQUIREMENTS}, then delete the rows above its table."
)
_LACKS_CODES = (
    f"{REQUIREMENTS} was filled in before every code had its meaning, and has been changed since, so it may lack "
    "whole shifts. To have it inferred again, clear all its numbers."
)


def inferred_minimums(demand: Demand, lacks_codes: bool = False) -> Minimums:
    """The template's layout, under lines that say where the numbers come from."""
    plain = laid_out(demand)
    lines = [_INFERRED, _CHECK]
    if lacks_codes:
        lines.append(_FOR_NOW.format(SHIFTS, _mark(demand)))
    cells = {(row, 0): Cell(line, style=_STYLE) for row, line in enumerate(lines)}
    top = len(lines) + 1
    cells |= {(top + row, column): cell for (row, column), cell in plain.sheet.cells.items()}
    lookup = replace(plain.lookup, place=TablePlace(top, plain.lookup.place.columns))
    return replace(plain, sheet=Sheet(REQUIREMENTS, cells), lookup=lookup)


def _mark(demand: Demand) -> str:
    """The same from whichever weekday the period starts."""
    from_monday = demand.turned(-demand.first_weekday)
    return f"{zlib.crc32(repr(from_monday.people).encode()):08x}"


def _marks(sheet: Sheet) -> list[str]:
    return [found[1] for cell in sheet.cells.values() if (found := _MARK.fullmatch(text(cell.value)))]


def are_to_be_inferred(given: Minimums, posts: Sequence[Post]) -> bool:
    """Whether there are none; or they were inferred while codes were unknown, and nobody has touched them."""
    return not (any(given.demand.people) or posts) or _mark(given.demand) in _marks(given.sheet)


def on_inferred(sheet: Sheet) -> tuple[str, ...]:
    """What must be said for as long as those lines stand."""
    if _marks(sheet):
        return _NOTICE, _LACKS_CODES
    return (_NOTICE,) if any(cell.value == _INFERRED for cell in sheet.cells.values()) else ()
