"""XlsxWriter's worksheet with three short cuts, which halve the time for our tens of thousands of formulas.

They reach into its private parts, which is why its version is pinned; the tests recalculate what they write.
"""

from typing import Any

from xlsxwriter.worksheet import CellFormulaTuple, Worksheet

from ..sheet import column_letters


class _Plain(CellFormulaTuple):
    __slots__ = ()


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


class FastSheet(Worksheet):
    def write_plain_formula(self, row: int, column: int, formula: str, shape: Any, value: str | float) -> None:
        """For a formula with none of the newer functions that `write_formula` searches for."""
        self._check_dimensions(row, column)
        self.table[row][column] = _Plain(formula, shape, value)

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if type(cell) is not _Plain:
            super()._write_cell(row, column, cell)
            return
        formula, shape, value = cell
        style = f' s="{shape._get_xf_index()}"' if shape else ""
        kind, stored = (' t="str"', _escaped(value)) if isinstance(value, str) else ("", value)
        self.fh.write(
            f'<c r="{column_letters(column)}{row + 1}"{style}{kind}><f>{_escaped(formula)}</f><v>{stored}</v></c>'
        )

    def _calculate_spans(self) -> None:
        """Spans are an optional hint to the reader."""
