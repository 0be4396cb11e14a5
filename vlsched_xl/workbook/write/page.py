"""One worksheet being written. Text always stays text, and every formula carries its value."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from ...model.spelling.values import Value
from ..references import sheet_reference
from ..sheet import Position, Style, column_letters, on_the_sheet
from ..stored.plan import Footprint, mark
from . import theme
from .faithful_sheet import FaithfulSheet

# An empty result reads as "no stored value" in some viewers, so live cells show this instead.
BLANK = " "
LINE_HEIGHT = 15
ROW_PIXELS = 20
_USUAL_WIDTH, _TALLEST_ROW = 8.43, 400


@dataclass(frozen=True)
class Live:
    """A formula, without its `=`, and the value that it gives now."""

    formula: str
    value: str | float

    def __str__(self) -> str:
        return self.formula


@dataclass(frozen=True)
class Column:
    """A column of a printed table, `span` cells wide."""

    heading: str
    number_format: str = ""
    span: int = 1
    # Of the cells under the heading.
    style: Style | None = None


def serial(moment: date) -> float:
    """A date as a spreadsheet stores it."""
    exact = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    return (exact - datetime(1899, 12, 30)) / timedelta(1)


def fixed(row: int, column: int) -> str:
    """`$B$2`."""
    return f"${column_letters(column)}${row + 1}"


def area(top: int, left: int, bottom: int, right: int) -> str:
    """`$B$2:$C$5`. It ends at the sheet's edge."""
    return f"{fixed(*on_the_sheet(top, left))}:{fixed(*on_the_sheet(bottom, right))}"


class Formats:
    """A workbook, with one format for each style."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._known: dict[tuple[tuple[str, Any], ...], Any] = {}

    def __call__(self, style: Style | None) -> Any:
        if not style:
            return None
        if (key := tuple(style.items())) not in self._known:
            self._known[key] = self.workbook.add_format(dict(style))
        return self._known[key]


class Page:
    def __init__(self, formats: Formats, name: str) -> None:
        self.formats, self.name = formats, name
        self.sheet = formats.workbook.add_worksheet(name, FaithfulSheet)
        self.used: set[Position] = set()
        self._values: set[Value] = set()
        self._widths: dict[int, float] = {}
        self._charts = 0
        self.titles = ("", "")
        self.landscape = False

    def put(self, row: int, column: int, value: Value | Live, style: Style | None = theme.BASE, span: int = 1) -> None:
        """A cell, merged with those to its right if it has a `span`."""
        shape = self.formats(style)
        if span > 1:
            self.sheet.merge_range(row, column, row, column + span - 1, "", shape)
        self.used.update((row, column + step) for step in range(span))
        if isinstance(value, Live):
            self.sheet.write_plain_formula(row, column, value.formula, shape, value.value)
        else:
            self._values.add(value)
            self._write_value(row, column, value, shape)

    def _write_value(self, row: int, column: int, value: Value, shape: Any) -> None:
        sheet = self.sheet
        if value is None or value == "":
            sheet.write_blank(row, column, None, shape)
        elif isinstance(value, str):
            sheet.write_string(row, column, value, shape)
            if value.startswith("<r>") and value.endswith("</r>"):
                # XlsxWriter would take this for its own rich-text markup and leave it unescaped.
                sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:], *filter(None, [shape]))
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, shape)
        elif isinstance(value, timedelta):
            sheet.write_number(row, column, value / timedelta(1), shape)
        elif isinstance(value, date | time):
            sheet.write_datetime(row, column, value, shape)
        else:
            sheet.write_number(row, column, value if math.isfinite(value) else 0, shape)

    def link(self, row: int, column: int, sheet: str) -> None:
        """A sheet's name, which leads there."""
        self.put(row, column, sheet)
        self.sheet.write_url(row, column, f"internal:{sheet_reference(sheet)}A1", self.formats(theme.LINK), sheet)

    def widths(self, columns: Iterable[int], width: float, style: Style | None = None) -> None:
        """A width of 0 hides them."""
        for column in columns:
            self._widths[column] = width
            self.sheet.set_column(column, column, width, self.formats(style), {"hidden": not width})

    def widths_in_turn(self, widths: Iterable[float], left: int = 0) -> None:
        """One for each column from `left` on."""
        for column, width in enumerate(widths, left):
            self.widths([column], width)

    def _width(self, column: int) -> float:
        return self._widths.get(column, _USUAL_WIDTH)

    def lines_needed(self, value: object, column: int, span: int = 1, *, bold: bool = False) -> int:
        """As a cell wraps it, between words."""
        letters_to_a_unit = 0.98 if bold else 1.08
        room = sum(map(self._width, range(column, column + span))) * letters_to_a_unit - 2
        paragraphs = (textwrap.wrap(part, max(int(room), 1)) for part in str(value).split("\n"))
        return sum(max(len(lines), 1) for lines in paragraphs)

    def _fit_height(self, row: int, lines: int) -> None:
        self.sheet.set_row(row, min(_TALLEST_ROW, LINE_HEIGHT * lines + 3))

    def begin(
        self,
        title: str,
        subtitle: str,
        colour: str,
        *,
        landscape: bool = True,
        on_one_page: bool = False,
        subtitle_span: int = 1,
    ) -> None:
        """The titles, the tab's colour and the page. A subtitle with something to its right shrinks to its span."""
        sheet = self.sheet
        self.titles = title, subtitle
        sheet.hide_gridlines(2)
        sheet.set_tab_color(colour)
        sheet.set_row(0, 30)
        self.put(0, 0, title, theme.TITLE)
        self.put(1, 0, subtitle, theme.SUBTITLE | {"shrink": subtitle_span > 1}, subtitle_span)
        self.set_up(landscape=landscape, on_one_page=on_one_page)

    def set_up(self, *, landscape: bool, on_one_page: bool) -> None:
        """One page wide, and as many tall as it takes unless it must go on one."""
        self.landscape = landscape
        if landscape:
            self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 1 if on_one_page else 0)
        self.sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.6)
        # Or Excel marks every code such as 0600 with a green corner.
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.sheet.set_footer("&L&8&A&R&8Page &P of &N")

    def set_header(self, header: str) -> None:
        """For each printed page, in the file format's own notation."""
        self.sheet.set_margins(left=0.4, right=0.4, top=0.7, bottom=0.6)
        self.sheet.set_header(header, {"scale_with_doc": False})

    def section(self, row: int, heading: str) -> int:
        """A heading. Returns the next row, as the others here do."""
        self.sheet.set_row(row, 24)
        self.put(row, 0, heading, theme.SECTION)
        return row + 1

    def prose(self, row: int, words: str, span: int, style: Style = theme.PROSE, column: int = 0) -> int:
        """A paragraph, in a row made tall enough for it."""
        self.put(row, column, words, style, span)
        self._fit_height(row, self.lines_needed(words, column, span))
        return row + 1

    def table(
        self, row: int, columns: Sequence[Column], rows: Iterable[Sequence[Value]], stress: int | None = None
    ) -> int:
        """Text goes left and numbers right. Row `stress` is set off."""
        self._table_row(row, columns, [column.heading for column in columns], [theme.HEAD] * len(columns))
        styles = [theme.ROW | {"text_wrap": True, **(column.style or {})} for column in columns]
        stressed = [style | theme.GOOD | theme.BOLD for style in styles]
        for index, values in enumerate(rows):
            row += 1
            self._table_row(row, columns, values, stressed if index == stress else styles)
        return row + 1

    def _table_row(self, row: int, columns: Sequence[Column], values: Sequence[Value], styles: Sequence[Style]) -> None:
        at, lines = 0, 1
        for column, value, style in zip(columns, values, styles, strict=True):
            alignment = theme.RIGHT | {"num_format": column.number_format} if column.number_format else theme.LEFT
            self.put(row, at, value, {**style, **alignment}, column.span)
            if isinstance(value, str):
                lines = max(lines, self.lines_needed(value, at, column.span, bold="bold" in style))
            at += column.span
        self._fit_height(row, lines)

    def chart(self, row: int, chart: Any, title: str, width: int, rows: int = 14) -> int:
        """`width` is in pixels."""
        chart.set_title({"name": title, "name_font": {"size": 11, "color": theme.NAVY}})
        chart.set_chartarea({"border": {"color": theme.RULE}})
        chart.set_size({"width": width, "height": rows * ROW_PIXELS - 10})
        chart.show_hidden_data()
        self.sheet.insert_chart(row, 0, chart, {"y_offset": 5, "description": title})
        self._charts += 1
        self.used.add((row + rows - 1, 0))
        return row + rows

    def pixels(self, columns: int) -> int:
        """The width of the first so many."""
        shown = (width for width in map(self._width, range(columns)) if width)
        return round(sum(width * 7 + 5 for width in shown)) - 4

    def colour_when(self, cells: Sequence[Position], rules: Iterable[tuple[str, Style]]) -> None:
        """The first true rule colours the cells from the first position to the last."""
        for formula, style in rules:
            rule = {"type": "formula", "criteria": f"={formula}", "format": self.formats(style), "stop_if_true": True}
            self.sheet.conditional_format(*cells[0], *cells[-1], rule)

    def footprint(self) -> Footprint:
        """By which the next build tells what the user has added."""
        rows, columns = (max(edges) + 1 for edges in zip(*self.used, strict=True))
        return Footprint(rows, columns, tuple(sorted(set(map(mark, self._values)))), self._charts)
