"""The workbook's colours and text styles."""

from typing import Any

from ...model.shifts import DAYS, EVENINGS, NIGHTS

Style = dict[str, Any]

INK, NAVY, MUTED, RULE = "#1F2937", "#1F3A5F", "#667085", "#D5DAE1"
PANEL, WEEKEND, WEEKEND_HEAD, HOLIDAY_HEAD = "#F4F6F9", "#EBEEF3", "#54708F", "#7A4E9C"
GROUP, TO_TYPE_IN = "#DCE6F2", "#FFFBEA"
BLUE, SKY, RED, ORANGE, GREEN = "#3E6FB0", "#8DB6E6", "#B42318", "#D9822B", "#4C9A6A"

SHIFT_COLOURS: dict[str, Style] = {
    DAYS: {"bg_color": "#FFF4D1", "font_color": INK},
    EVENINGS: {"bg_color": "#D7EBF7", "font_color": INK},
    NIGHTS: {"bg_color": "#D5D3F0", "font_color": INK},
}
TRAINING: Style = {"bg_color": "#DDEFE2", "font_color": "#1E5A36"}
ABSENT: Style = {"bg_color": "#5B6472", "font_color": "#FFFFFF", "bold": True}
UNKNOWN: Style = {"bg_color": "#FF8A3D", "font_color": "#000000", "bold": True}
NO_REST: Style = {"bg_color": "#C2298A", "font_color": "#FFFFFF", "bold": True}
CALLABLE: Style = {"bg_color": "#9BE0B4", "font_color": "#0B4A26", "bold": True}
DAY_OFF: Style = {"font_color": "#8A93A1"}

SHORT: Style = {"bg_color": RED, "font_color": "#FFFFFF", "bold": True}
OPEN: Style = {"bg_color": "#F79A3E", "font_color": "#3B1D00", "bold": True}
CAUTION: Style = {"bg_color": "#FDE7B0", "font_color": "#7A4A00"}
GOOD: Style = {"bg_color": "#E3F2E8", "font_color": "#1E6B3C"}
PLENTY: Style = {"bg_color": "#B9DFC6", "font_color": "#14512C"}

BASE: Style = {"valign": "vcenter", "font_color": INK}
TITLE: Style = BASE | {"font_size": 18, "bold": True, "font_color": NAVY}
SUBTITLE: Style = BASE | {"font_color": MUTED}
SECTION: Style = BASE | {"font_size": 13, "bold": True, "font_color": NAVY}
PROSE: Style = BASE | {"text_wrap": True, "valign": "top"}
LINK: Style = BASE | {"font_color": BLUE, "underline": 1, "align": "center", "font_size": 10, "shrink": True}
HEAD: Style = BASE | {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "align": "center", "text_wrap": True}
LEFT: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right", "indent": 1}
ROW: Style = BASE | {"bottom": 1, "bottom_color": RULE}
BOX: Style = BASE | {"border": 1, "border_color": RULE, "align": "center"}
UNBOXED: Style = BASE | {"align": "center"}
LABEL: Style = BOX | LEFT | {"bg_color": PANEL}
SMALL: Style = {"font_size": 9}
# Dashes can be counted in it.
SEQUENCE: Style = {"font_name": "Courier New", "font_size": 10}
BOLD: Style = {"bold": True}
# What is typed stays as it is typed.
TEXT: Style = {"num_format": "@"}

WHOLE, TENTHS, HUNDREDTHS, PERCENT = "#,##0", "#,##0.0", "#,##0.00", "0.0%"
DATE = "yyyy-mm-dd"
