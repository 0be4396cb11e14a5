"""Tell what the user added to a generated sheet from what we wrote there, and name what cannot be kept."""

from ...model.spelling.wording import quoted
from ..layout import CALC, SheetExtras
from ..sheet import EMPTY, Cell, Position, Sheet
from ..stored.plan import Footprint, mark


def uncarried(sheet: Sheet, is_generated: bool = False, own_charts: int = 0) -> list[str]:
    """What a build will lose of this sheet, in words."""
    counts = sheet.features | {"chart": sheet.features.get("chart", 0) - own_charts}
    if not is_generated:
        counts["copied live flag"] = copied_flags(sheet)
    return [
        f"the {_plural(kind) if count > 1 else kind} on the sheet {quoted(sheet.name)}"
        for kind, count in counts.items()
        if count > 0
    ]


def copied_flags(sheet: Sheet) -> int:
    """How many of our live formulas a sheet of the user's has, as a copy of one of ours does."""
    return sum(f"{CALC}!" in cell.formula for cell in sheet.cells.values())


def _plural(kind: str) -> str:
    return f"{kind}s" if kind.count(" ") < 2 and not kind.endswith("s") else kind


def _is_ours(cell: Cell, position: Position, footprint: Footprint | None) -> bool:
    if cell.formula or not footprint:
        return CALC in cell.formula or "#REF!" in cell.formula
    row, column = position
    inside = row < footprint.rows and column < footprint.columns
    return (inside or isinstance(cell.value, str)) and mark(cell.value) in footprint.marks


def additions(sheet: Sheet, footprint: Footprint | None, cells: dict[Position, Cell], down: int = 0) -> SheetExtras:
    """What is the user's among these cells, moved `down` by so many rows."""
    found = SheetExtras()
    for (row, column), cell in cells.items():
        if not cell.blank and not _is_ours(cell, (row, column), footprint):
            found.cells[max(0, row + down), column] = cell
        elif cell.note:
            found.cells[max(0, row + down), column] = Cell(note=cell.note)
    used = {column for _, column in found.cells}
    found.widths = {column: band.size for column, band in sheet.columns.items() if band.size and column in used}
    found.merges = [
        (top + down, left, bottom + down, right)
        for top, left, bottom, right in sheet.merges
        if not found.cells.get((top + down, left), EMPTY).blank
    ]
    return found
