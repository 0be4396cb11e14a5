"""Say so where a roster seems to mean something by its looks, which are not read."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ....model.spelling.values import name_key
from ....model.spelling.wording import counted, some_of
from ...parts import Position
from ...sheet import Cell
from .found import Found

_PLAIN = (None, "#FFFFFF")
_MOST_SHOWN = 4
# Of a row or a column.
_SHADED = 0.8


def on_looks(found: Found) -> Iterator[str]:
    """Colours, lines through cells, and hidden rows."""
    sheet, cells = found.sheet, sorted(found.day_cells)

    def some(places: list[Position]) -> str:
        return f"{counted(len(places), 'cell')}, such as {some_of([sheet.where(at) for at in places[:_MOST_SHOWN]])}"

    if coloured := _told_by_colour(found):
        yield (
            f"Colour is not read, and it alone seems to say something in {some(coloured)}. A blank cell is a day off, "
            "whatever its colour: type a code in those that mean more."
        )
    if found.replaced:
        yield f"What is struck through gave way to the duty typed next to it, in {some(sorted(found.replaced))}."
    if struck := [
        at for at in cells if not sheet[at].blank and sheet[at].is_struck_through and at not in found.replaced
    ]:
        yield f"What is struck through was read like the rest, in {some(struck)}. If it is not worked, clear it."
    hidden = [
        (row, column)
        for row, column in cells
        if not sheet[row, column].blank
        and any(band and band.hidden for band in (sheet.rows.get(row), sheet.columns.get(column)))
    ]
    if hidden:
        yield f"Hidden rows and columns were read like the rest: {some(hidden)}."


def fill_of(cell: Cell) -> str | None:
    """None for a cell that is white."""
    colour = (cell.style or {}).get("bg_color")
    return None if colour in _PLAIN else colour


def _told_by_colour(found: Found) -> list[Position]:
    """The cells that differ in colour from others with the same content. Shaded weekends and rows do not count."""
    sheet = found.sheet
    by_row: dict[int, Counter[str | None]] = defaultdict(Counter)
    by_column: dict[int, Counter[str | None]] = defaultdict(Counter)
    for row, column in found.day_cells:
        by_row[row][fill_of(sheet[row, column])] += 1
        by_column[column][fill_of(sheet[row, column])] += 1

    def is_shading(at: Position) -> bool:
        row, column = at
        return any(band[fill_of(sheet[at])] >= _SHADED * band.total() for band in (by_column[column], by_row[row]))

    alike: dict[str, list[Position]] = defaultdict(list)
    for at in sorted(found.day_cells):
        if not fill_of(sheet[at]) or not is_shading(at):
            alike[name_key(sheet[at].value)].append(at)
    told = []
    for content, places in alike.items():
        if not content or len({fill_of(sheet[at]) for at in places}) > 1:
            told += [at for at in places if fill_of(sheet[at])]
    return told
