"""One worksheet being written. Text always stays text, and every formula carries its value."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from ...model.spelling import Value
from ..references import sheet_reference
from ..sheet import Position, Style, column_letters
from ..stored.plan import Footprint, mark
from . import theme
from .faithful_sheet import FaithfulSheet

# An empty result reads as "no stored value" in some viewers, so live cells show this instead.
BLANK = " "
LINE_HEIGHT = 15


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
    return f"${column_letters(column)}${row + 1}"


def area(top: int, left: int, bottom: int, right: int) -> str:
    return f"{fixed(top, left)}:{fixed(bottom, right)}"


class Formats:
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
        sheet, shape = self.sheet, self.formats(style)
        if span > 1:
            sheet.merge_range(row, column, row, column + span - 1, "", shape)
        self.used.update((row, column + step) for step in range(span))
        if isinstance(value, Live):
            sheet.write_plain_formula(row, column, value.formula, shape, value.value)
            return
        self._values.add(value)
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
        for column in columns:
            self._widths[column] = width
            self.sheet.set_column(column, column, width, self.formats(style), {"hidden": not width})

    def lines_needed(self, value: object, column: int, span: int = 1, bold: bool = False) -> int:
        """As a cell wraps it, between words."""
        room = sum(self._widths.get(column + step, 8.43) for step in range(span)) * (0.98 if bold else 1.08) - 2
        return sum(max(len(textwrap.wrap(part, max(int(room), 1))), 1) for part in str(value).split("\n"))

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
        self.sheet.set_row(row, 24)
        self.put(row, 0, heading, theme.SECTION)
        return row + 1

    def prose(self, row: int, words: str, span: int, style: Style = theme.PROSE, column: int = 0) -> int:
        """A paragraph, in a row made tall enough for it. Returns the next row, as the others here do."""
        self.put(row, column, words, style, span)
        self.sheet.set_row(row, min(400, LINE_HEIGHT * self.lines_needed(words, column, span) + 3))
        return row + 1

    def table(
        self, row: int, columns: Sequence[Column], rows: Iterable[Sequence[Value]], stress: int | None = None
    ) -> int:
        """Text goes left and numbers right. Row `stress` is set off."""
        for index, values in enumerate([[column.heading for column in columns], *rows], -1):
            at, lines = 0, 1
            for column, value in zip(columns, values, strict=True):
                style = theme.HEAD if index < 0 else theme.ROW | {"text_wrap": True, **(column.style or {})}
                style = style | (
                    {"align": "right", "indent": 1, "num_format": column.number_format}
                    if column.number_format
                    else theme.LEFT
                )
                self.put(row, at, value, style | (theme.GOOD | theme.BOLD if index == stress else {}), column.span)
                if isinstance(value, str):
                    lines = max(lines, self.lines_needed(value, at, column.span, bold=index in (-1, stress)))
                at += column.span
            self.sheet.set_row(row, min(400, LINE_HEIGHT * lines + 3))
            row += 1
        return row

    def chart(self, row: int, chart: Any, title: str, width: int, rows: int = 14) -> int:
        chart.set_title({"name": title, "name_font": {"size": 11, "color": theme.NAVY}})
        chart.set_chartarea({"border": {"color": theme.RULE}})
        chart.set_size({"width": width, "height": rows * 20 - 10})
        chart.show_hidden_data()
        self.sheet.insert_chart(row, 0, chart, {"y_offset": 5, "description": title})
        self._charts += 1
        self.used.add((row + rows - 1, 0))
        return row + rows

    def pixels(self, columns: int) -> int:
        return round(sum(width * 7 + 5 for column in range(columns) if (width := self._widths.get(column, 8.43)))) - 4

    def colour_when(self, cells: Sequence[Position], rules: Iterable[tuple[str, Style]]) -> None:
        """The first true rule colours the cells from the first position to the last."""
        for formula, style in rules:
            rule = {"type": "formula", "criteria": f"={formula}", "format": self.formats(style), "stop_if_true": True}
            self.sheet.conditional_format(*cells[0], *cells[-1], rule)

    def footprint(self) -> Footprint:
        rows, columns = (max(edges) + 1 for edges in zip(*self.used, strict=True))
        return Footprint(rows, columns, tuple(sorted(set(map(mark, self._values)))), self._charts)


def axis(name: str = "", number_format: str = "", grid: bool = False, **more: Any) -> dict[str, Any]:
    font = {"size": 9, "color": theme.MUTED}
    return {
        "name": name or None,
        "name_font": font | {"bold": False},
        "num_font": font,
        "num_format": number_format or None,
        "line": {"color": theme.RULE},
        "major_gridlines": {"visible": grid, "line": {"color": theme.WEEKEND}},
    } | more
