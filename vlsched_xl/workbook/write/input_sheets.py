"""The input sheets: the user's cells as they were, with our look, help and drop-downs."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from ...model.clock import DAY_NAMES, SATURDAY
from ...model.errors import Unreadable
from ...model.period import CYCLE_DAYS
from ...model.settings import setting_key
from ...model.spelling import text
from ..layout import (
    HELP_TITLE,
    HISTORY,
    IN_THE_LEGEND,
    LEAVE,
    MEANS,
    POSTS,
    REQUESTS,
    REQUIREMENTS,
    ROSTER,
    SETTINGS,
    SHIFTS,
    SKILL,
    SKILLS,
    STAFF,
    TablePlace,
)
from ..sheet import Band, Position, Sheet, Style
from . import theme
from .carried import write_copy
from .drop_downs import with_drop_downs
from .page import LINE_HEIGHT, Page

_TAB_COLOUR = "#4C9A6A"
_WIDEST_HEADING = 32
_TEXT, _DATE = {"num_format": "@"}, {"num_format": theme.DATE}
_DATE_SETTINGS = ("start", "replan_from", "pattern_start")
_HELP = {
    REQUIREMENTS: "Type the least number of people on post in each slot, and 0 where nobody is needed. Slots may last "
    "15, 30 or 60 minutes.\n\nThis sheet or Posts alone is enough; the two are added. The other sheets are optional."
    "\n\nThen save, close, and run:\nvlsched-xl build FILE",
    POSTS: "One row for each post, added to Requirements. For example:\nMain gate | Mon-Fri | 06:00 | 18:00 | 2 | yes"
    "\n\nA To before its From runs overnight; the same time in both means 24 hours. Days are those on which the post "
    "opens.\n\nRelief = yes adds relief guards for the post's breaks.\n\nColumns First day and Last day say when a "
    "post opens and closes; Date is for a single day.\n\nSkill, such as armed, is what whoever stands the post must "
    "have under Skills on Staff.",
    SHIFTS: "Optional: your own schemes, a row for each shift. For example:\nOurs | 06:00 | 8 | Daily\n\nWith none, "
    "shifts are designed for you.\n\nShifts of 2 to 5 hours are part-time; Premium is their extra pay, such as 25%."
    "\n\nCode is your own name for a shift, such as N. The cells then show it.",
    STAFF: "Optional: the people to put on the roster. Only Name is needed.\n\nEach squad gets a Supervisor if there "
    "are enough. Squad (a letter) and Prefers (day, evening or night) are met where they can be. With a Pattern, "
    "Squad is the person's team.\n\nFor a joiner or a "
    "leaver, fill in a column First day or Last day.\n\nTo roster exactly these people, fill in Hours a week (blank is "
    "full-time, 0 a casual) or Unavailable (such as Sun, nights, Mon-Fri 08:00-15:00). A column headed like a "
    "working-time setting, such as Max days in a row, sets it for one person.\n\nSkills is a list, such as: armed "
    "until 2030-03-31, driver.",
    REQUESTS: "Optional: what people ask for. Wish is OFF, a shift (N, 0700 or night), or not and a shift. It holds on "
    "every day from From to To.\n\nMust = yes is kept even if that leaves a post short. Other wishes are met where "
    "they can be.",
    LEAVE: "Optional: absences booked ahead, for this period or later ones. Person is a name or a guard's ID; both "
    "dates count.\n\nThe next build fills the cells.",
    HISTORY: "Used when Sick allowance is history. A row for each day or shift, with either a Rate such as 4%, or "
    "Sick and Scheduled counts.\n\nShift is optional: a start time, or day, evening or night.",
}
_ON_THE_ROSTER = (
    "Your own roster: a row for each person, and a column for each date. A cell holds times, such as 07:00-19:00, or "
    "a code from Shifts. A blank is a day off, and a row without a name is nobody's.\n\nTo go on, add columns with "
    "later dates. After any change here, save, close, and run:\nvlsched-xl build FILE"
)
_ON_CODES = (
    "The codes of your roster. Give each either a Start and an End, or under Means one of: off, leave, sick, "
    "training. For a word that only names a place beside a duty, type off.\n\nOccurs is how often it stood in your "
    "roster.\n\nRows with times are also the shifts that are proposed as cover, and that are planned when your "
    "roster has run out."
)
_WIDTHS = {
    MEANS: 14,
    IN_THE_LEGEND: 40,
    "Post": 28,
    "Scheme": 18,
    "Days": 14,
    "Setting": 26,
    "Value": 24,
    "Help": 92,
    "Name": 28,
    "Person": 28,
}
_WIDTHS |= {"Unavailable": 30, SKILL: 18, SKILLS: 34}


def _column_style(kind: str, name: str) -> Style:
    if kind == REQUIREMENTS:
        return {"align": "center"} | (_TEXT if name == "Time" else {})
    if kind == ROSTER:
        return _TEXT | (theme.LEFT if name in ("Name", "Squad") else {"align": "center", "shrink": True})
    dated = (kind, name) == (HISTORY, "Date") or (kind in (LEAVE, REQUESTS) and name in ("From", "To"))
    is_text = name in ("Post", "Scheme", "Name", "Person", "Code", "Unavailable", "Wish", SKILL, SKILLS) or (
        name == "Days" and kind != LEAVE
    )
    return theme.LEFT | (_DATE if dated else _TEXT if is_text else {})


def write_input(page: Page, sheet: Sheet, place: TablePlace, schemes: Sequence[str]) -> None:
    kind, names = sheet.name, {column: name for name, column in place.columns.items()}
    keys = _setting_rows(sheet, place) if kind == SETTINGS else {}

    def house_style(position: Position) -> Style | None:
        row, name = position[0], names.get(position[1])
        if not name or row < place.header:
            return None
        weekend = kind == REQUIREMENTS and name[:3] in DAY_NAMES[SATURDAY:]
        if row == place.header and kind == ROSTER and name[0].isdigit():
            is_weekend = date.fromisoformat(name).weekday() >= SATURDAY
            return (
                theme.HEAD
                | {"num_format": "ddd d mmm yy", "shrink": True, "text_wrap": False}
                | ({"bg_color": theme.WEEKEND_HEAD} if is_weekend else {})
            )
        if row == place.header:
            return theme.HEAD | (
                {"bg_color": theme.WEEKEND_HEAD} if weekend else {} if kind == REQUIREMENTS else theme.LEFT
            )
        style = {**(theme.BOX if kind in (REQUIREMENTS, ROSTER) else theme.ROW), **_column_style(kind, name)}
        if name == "Value":
            # Text, or a spreadsheet turns "3-5" into a date and "0600" into 600.
            typed = (
                _DATE if keys.get(row) in _DATE_SETTINGS else _TEXT if isinstance(sheet[position].value, str) else {}
            )
            return style | {"bg_color": "#FFFBEA", "shrink": True} | typed
        if name == "Help":
            return style | {"font_color": theme.MUTED, "font_size": 10}
        return style | {"bg_color": theme.WEEKEND} if weekend or name == "Time" else style

    columns = dict(sheet.columns)
    for column, name in names.items():
        band = columns.get(column, Band())
        width = max(band.size or 0, _WIDTHS.get(name, 9 if kind == REQUIREMENTS else 13))
        # A heading of the user's may be longer than ours, and a filter's button needs room too.
        heading = min(len(text(sheet[place.header, column].value)) + 4, _WIDEST_HEADING)
        heading = 0 if kind == ROSTER else heading
        columns[column] = replace(band, size=max(width, heading), style=band.style or _column_style(kind, name))
    rules = with_drop_downs(sheet, place, keys, schemes)
    shown = replace(sheet, columns=columns, hidden=False, very_hidden=False, validations=rules)
    write_copy(page, shown, house_style)
    page.sheet.set_tab_color(_TAB_COLOUR)
    page.set_up(landscape=kind != REQUIREMENTS, pages_tall=int(kind in (REQUIREMENTS, SETTINGS)))
    if place.header >= 0:
        page.sheet.set_row(place.header, 22)
        page.sheet.freeze_panes(place.header + 1, place.columns["Name"] + 1 if kind == ROSTER else 0)
        page.sheet.repeat_rows(place.header)
    if kind == ROSTER:
        _print_across(page, sheet, place)
    words = _ON_THE_ROSTER if kind == ROSTER else _ON_CODES if MEANS in place.columns else _HELP.get(kind)
    if words:
        _help(page, f"{HELP_TITLE}\n\n{words}", max(sheet.size[1], max(names) + 1) + 1, max(place.header, 0) + 1)


def _print_across(page: Page, sheet: Sheet, place: TablePlace) -> None:
    """A fortnight to a page, with the names on each."""
    page.sheet.fit_to_pages(-(-sheet.size[1] // CYCLE_DAYS), 0)
    page.sheet.repeat_columns(place.columns["Name"])


def _setting_rows(sheet: Sheet, place: TablePlace) -> dict[int, str]:
    found = {}
    for row in range(place.header + 1, sheet.size[0]):
        with suppress(Unreadable):
            found[row] = setting_key(sheet[row, place.columns["Setting"]].value)
    return found


def _help(page: Page, words: str, column: int, row: int) -> None:
    """A text box rather than cells, so that it is never taken for data."""
    lines = sum(len(line) // 44 + 1 for line in words.split("\n"))
    page.sheet.insert_textbox(
        row,
        column,
        words,
        {
            "width": 330,
            "height": (LINE_HEIGHT + 3) * lines + 20,
            "font": {"size": 10, "color": theme.INK},
            "fill": {"color": theme.PANEL},
            "line": {"color": theme.RULE},
            "description": "Help",
            "object_position": 2,
        },
    )
