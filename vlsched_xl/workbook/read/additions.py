"""Tell what the user added to a generated sheet from what we wrote there, and name what cannot be kept."""

from ...model.spelling import quoted
from ..layout import CALC, SheetExtras
from ..sheet import EMPTY, Cell, Position, Sheet
from ..stored.plan import Footprint, mark


def uncarried(sheet: Sheet, own_formats: bool = False, own_charts: int = 0) -> list[str]:
    counts = sheet.features | {"chart": sheet.features.get("chart", 0) - own_charts}
    if not own_formats:
        counts["copied live flag"] = sum(f"{CALC}!" in cell.formula for cell in sheet.cells.values())
    return [
        f"the {_plural(kind) if count > 1 else kind} on the sheet {quoted(sheet.name)}"
        for kind, count in counts.items()
        if count > 0 and not (own_formats and kind == "conditional format")
    ]


def _plural(kind: str) -> str:
    return kind if " or " in kind else f"{kind}s"


def _is_ours(cell: Cell, position: Position, footprint: Footprint | None) -> bool:
    if cell.formula or not footprint:
        return CALC in cell.formula or "#REF!" in cell.formula
    inside = position[0] < footprint.rows and position[1] < footprint.columns
    return (inside or isinstance(cell.value, str)) and mark(cell.value) in footprint.marks


def additions(sheet: Sheet, footprint: Footprint | None, cells: dict[Position, Cell], down: int = 0) -> SheetExtras:
    found = SheetExtras()
    for (row, column), cell in cells.items():
        if not cell.blank and not _is_ours(cell, (row, column), footprint):
            found.cells[max(0, row + down), column] = cell
        elif cell.note:
            found.cells[max(0, row + down), column] = Cell(note=cell.note)
    used = {column for _, column in found.cells}
    found.widths = {column: width for column, (width, _, _) in sheet.columns.items() if width and column in used}
    found.merges = [
        (top + down, left, bottom + down, right)
        for top, left, bottom, right in sheet.merges
        if not found.cells.get((top + down, left), EMPTY).blank
    ]
    return found
