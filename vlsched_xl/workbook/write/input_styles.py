"""Our look for an input sheet: the styles of the cells that the user has not formatted, and the columns' widths."""

from dataclasses import replace

from ...model.clock import DAY_NAMES, SATURDAY
from ...model.spelling.values import text
from ..layout import (
    HISTORY,
    IN_THE_LEGEND,
    LEAVE,
    MEANS,
    REQUESTS,
    REQUIREMENTS,
    ROSTER,
    SETTINGS,
    SKILL,
    SKILLS,
    STAFF,
    TablePlace,
)
from ..sheet import Band, Position, Sheet, Style
from . import theme
from .folds import heading_rows, setting_rows
from .money_formats import as_a_wage, wage_style

_DATE = {"num_format": theme.DATE}
_DATE_SETTINGS = ("start", "replan_from", "pattern_start")
_TEXT_COLUMNS = ("Post", "Scheme", "Name", "Person", "Code", "Unavailable", "Wish", SKILL, SKILLS)
_WIDTHS = {
    MEANS: 14,
    IN_THE_LEGEND: 40,
    "Post": 28,
    "Scheme": 18,
    "Days": 14,
    "Setting": 28,
    "Value": 24,
    "Help": 92,
    "Name": 28,
    "Person": 28,
    "Unavailable": 30,
    SKILL: 18,
    SKILLS: 34,
}
_USUAL_WIDTH, _WIDTH_OF_A_DAY, _WIDTH_OF_A_DATE = 13, 9, 15
_WIDEST_HEADING, _WIDEST_VALUE = 32, 48
_ROOM_FOR_A_FILTER_BUTTON = 4
_GROUP_HEADING = theme.ROW | theme.LEFT | {"bg_color": theme.GROUP, "font_color": theme.NAVY, "bold": True}
_BESIDE_A_GROUP_HEADING = _GROUP_HEADING | {"bold": False, "italic": True, "font_size": 10}


class HouseStyle:
    def __init__(self, sheet: Sheet, place: TablePlace) -> None:
        self._sheet = sheet
        self._place = place
        self._kind = sheet.name
        self._names = {column: name for name, column in place.columns.items()}
        self._dates = place.dates
        self._keys = setting_rows(sheet, place) if self._kind == SETTINGS else {}
        self._group_headings = heading_rows(sheet, place) if self._kind == SETTINGS else []

    def of(self, position: Position) -> Style | None:
        """None outside the table."""
        row, column = position
        name = self._names.get(column)
        if row in self._group_headings:
            return _GROUP_HEADING if name == "Setting" else _BESIDE_A_GROUP_HEADING
        if not name or row < self._place.header:
            return None
        if row == self._place.header:
            return self._heading(column)
        lines = theme.BOX if self._kind in (REQUIREMENTS, ROSTER) else theme.ROW
        style = {**lines, **self._column_style(name)}
        if name == "Value":
            return style | {"bg_color": theme.TO_TYPE_IN, "shrink": True, **self._value_format(position)}
        if name == "Help":
            return style | {"font_color": theme.MUTED, "font_size": 10}
        if name == "Time" or (self._kind == REQUIREMENTS and self._is_weekend(column)):
            return style | {"bg_color": theme.WEEKEND}
        return style

    def _is_weekend(self, column: int) -> bool:
        if column in self._dates:
            return self._dates[column].weekday() >= SATURDAY
        return self._kind == REQUIREMENTS and self._names[column][:3] in DAY_NAMES[SATURDAY:]

    def _heading(self, column: int) -> Style:
        style = theme.HEAD | ({"bg_color": theme.WEEKEND_HEAD} if self._is_weekend(column) else {})
        if column in self._dates:
            return style | {"num_format": "ddd d mmm yy", "shrink": True, "text_wrap": False}
        return style if self._kind == REQUIREMENTS else style | theme.LEFT

    def _value_format(self, position: Position) -> Style:
        row, _ = position
        if self._keys.get(row) in _DATE_SETTINGS:
            return _DATE
        # Text, or a spreadsheet turns "3-5" into a date and "0600" into 600.
        return theme.TEXT if isinstance(self._sheet[position].value, str) else {}

    def _column_style(self, name: str) -> Style:
        kind = self._kind
        if kind == REQUIREMENTS:
            return {"align": "center"} | (theme.TEXT if name == "Time" else {})
        if kind == ROSTER:
            return theme.TEXT | (theme.LEFT if name in ("Name", "Squad") else {"align": "center", "shrink": True})
        if (kind == HISTORY and name == "Date") or (kind in (LEAVE, REQUESTS) and name in ("From", "To")):
            return theme.LEFT | _DATE
        if name in _TEXT_COLUMNS or (name == "Days" and kind != LEAVE):
            return theme.LEFT | theme.TEXT
        return theme.LEFT

    def _columns(self) -> dict[int, Band]:
        columns = dict(self._sheet.columns)
        for column, name in self._names.items():
            band = columns.get(column, Band())
            width = max(band.size or 0, self._least_width(column))
            columns[column] = replace(band, size=width, style=band.style or self._column_style(name))
        return columns

    def _least_width(self, column: int) -> float:
        if column in self._dates:
            return _WIDTH_OF_A_DATE
        name = self._names[column]
        usual = _WIDTHS.get(name, _WIDTH_OF_A_DAY if self._kind == REQUIREMENTS else _USUAL_WIDTH)
        if name == "Value":
            longest = max((len(text(self._sheet[row, column].value)) for row in self._keys), default=0)
            usual = max(usual, min(longest, _WIDEST_VALUE))
        heading = text(self._sheet[self._place.header, column].value)
        return max(usual, min(len(heading) + _ROOM_FOR_A_FILTER_BUTTON, _WIDEST_HEADING))

    def laid_out(self, currency: str | None) -> Sheet:
        """The sheet with its columns wide enough, its wages in the Currency, and a cell in each place to be styled."""
        sheet = replace(self._sheet.copy(), columns=self._columns())
        for row in self._rows_to_rule():
            for column in self._names:
                sheet.cells[row, column] = sheet[row, column]
        if self._kind == STAFF and "Wage" in self._place.columns:
            column = self._place.columns["Wage"]
            band = sheet.columns[column]
            sheet.columns[column] = replace(band, style=wage_style(band.style, currency))
        for position in self._wages(sheet):
            sheet.cells[position] = as_a_wage(sheet[position], currency)
        return sheet

    def _rows_to_rule(self) -> set[int]:
        """Those with anything in our columns."""
        filled = (position for position, cell in self._sheet.cells.items() if not cell.blank)
        return {row for row, column in filled if row > self._place.header and column in self._names}

    def _wages(self, sheet: Sheet) -> list[Position]:
        columns = self._place.columns
        if self._kind == STAFF:
            return [(row, at) for row, at in sheet.cells if at == columns.get("Wage") and row > self._place.header]
        return [(row, columns["Value"]) for row, key in self._keys.items() if key == "wage"]
