"""Leave nothing of the user's pointing at what the new workbook will not have."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from ...model.spelling.wording import quoted, some_of
from ..layout import CALC, Kept, SheetExtras
from ..references import Rewrite, Targets, bare_name, names_using
from ..sheet import Cell, Position, Sheet, address, area_address


class LooseEnds:
    """A formula gives way to its stored value, and a name or a drop-down is left out. Each is named in `remarks`."""

    def __init__(self, kept: Kept, generated: Collection[str]) -> None:
        sheets = [*kept.inputs.values(), *kept.others]
        tables = {
            table.name.lower(): {column.name.lower() for column in table.columns}
            for sheet in sheets
            for table in sheet.tables
        }
        names = {name.lower() for name in (*generated, CALC, *(sheet.name for sheet in sheets))}
        lost = names_using(kept.defined_names, lambda target, lost: Targets(names, tables, lost).are_missed_by(target))
        self._targets = Targets(names, tables, lost)
        self._formulas: list[str] = []
        self._left_out = [f"the name {quoted(name)}" for name in kept.defined_names if bare_name(name) in lost]

    def in_kept(self, kept: Kept) -> Kept:
        """The user's sheets and names."""
        lost = self._targets.lost_names
        return replace(
            kept,
            inputs={kind: self._in_sheet(sheet) for kind, sheet in kept.inputs.items()},
            others=[self._in_sheet(sheet) for sheet in kept.others],
            defined_names={name: to for name, to in kept.defined_names.items() if bare_name(name) not in lost},
        )

    def in_additions(self, name: str, added: SheetExtras, rewrites: Collection[Rewrite]) -> SheetExtras:
        """What the user put on a generated sheet, after it has followed these changes."""
        cells = dict(added.cells)
        for rewrite in rewrites:
            cells = {at: replace(cell, formula=rewrite(cell.formula)) for at, cell in cells.items()}
        return replace(added, cells=self._in_cells(name, cells))

    def _in_cells(self, sheet: str, cells: Mapping[Position, Cell]) -> dict[Position, Cell]:
        found = dict(cells)
        for position, cell in cells.items():
            if cell.formula and self._targets.are_missed_by(cell.formula):
                found[position] = replace(cell, formula="", array="")
                self._formulas.append(f"{sheet}!{address(position)}" + (" (it had none)" if cell.unstored else ""))
        return found

    def _in_sheet(self, sheet: Sheet) -> Sheet:
        missed = self._targets.are_missed_by
        found = replace(sheet, cells=self._in_cells(sheet.name, sheet.cells), validations=[], tables=[])
        for rule in sheet.validations:
            if any(map(missed, rule.formulas)):
                self._left_out.append(f"the drop-down in {sheet.name}!{area_address(rule.areas[0])}")
            else:
                found.validations.append(rule)
        for table in sheet.tables:
            columns = (replace(column, formula="") if missed(column.formula) else column for column in table.columns)
            found.tables.append(replace(table, columns=tuple(columns)))
        return found

    def remarks(self) -> Iterator[str]:
        """On all that has been changed so far."""
        reason = "to another workbook, or to a sheet or table that is gone"
        if self._formulas:
            yield f"Formulas that link {reason}, were replaced by their stored values: {some_of(self._formulas)}."
        if self._left_out:
            yield f"Left out, as they link {reason}: {some_of(self._left_out)}."
