"""The help beside each input sheet."""

from ..layout import HELP_TITLE, HISTORY, LEAVE, MEANS, POSTS, REQUESTS, REQUIREMENTS, ROSTER, SHIFTS, STAFF, TablePlace
from ..sheet import LAST_COLUMN, Sheet
from . import theme
from .page import LINE_HEIGHT, Page

_WIDTH, _LETTERS_ON_A_LINE = 330, 44
_COLUMNS_COVERED = 12
_HELP = {
    REQUIREMENTS: "Type the least number of people on post in each slot, and 0 where nobody is needed. Slots may last "
    "15, 30 or 60 minutes.\n\nThis sheet or Posts alone is enough; the two are added. The other sheets are optional."
    "\n\nThen save, close, and press Build in the window, or run:\nvlsched-xl build FILE",
    POSTS: "One row for each post, added to Requirements. For example:\nMain gate | Mon-Fri | 06:00 | 18:00 | 2 | yes"
    "\n\nA To before its From runs overnight; the same time in both means 24 hours. Days are those on which the post "
    "opens.\n\nRelief = yes adds relief guards for the post's breaks.\n\nColumns First day and Last day say when a "
    "post opens and closes; Date is for a single day. A dated row with 0 closes the post of that name, and Days may "
    "end in: except holidays.\n\nSkill, such as armed, is what whoever stands the post must have under Skills on "
    "Staff.",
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
    "later dates. After any change here, save, close, and press Build, or run:\nvlsched-xl build FILE"
)
_ON_CODES = (
    "The codes of your roster. Give each either a Start and an End, or under Means one of: off, leave, sick, "
    "training. For a word that only names a place beside a duty, type off.\n\nOccurs is how often it stood in your "
    "roster.\n\nRows with times are also the shifts that are proposed as cover, and that are planned when your "
    "roster has run out."
)


def write_help(page: Page, sheet: Sheet, place: TablePlace) -> None:
    """A text box rather than cells, so that it is never taken for data."""
    if not (help := _help_for(sheet.name, place)):
        return
    words = f"{HELP_TITLE}\n\n{help}"
    lines = sum(len(line) // _LETTERS_ON_A_LINE + 1 for line in words.split("\n"))
    options = {
        "width": _WIDTH,
        "height": (LINE_HEIGHT + 3) * lines + 20,
        "font": {"size": 10, "color": theme.INK},
        "fill": {"color": theme.PANEL},
        "line": {"color": theme.RULE},
        "description": "Help",
        "object_position": 2,
    }
    page.sheet.insert_textbox(max(place.header, 0) + 1, _first_free_column(sheet, place) + 1, words, options)


def _first_free_column(sheet: Sheet, place: TablePlace) -> int:
    """With room for the box. A stray cell far to the right does not take it there."""
    free = min(place.columns.values())
    for column in sorted({*place.columns.values(), *(at for (_, at), cell in sheet.cells.items() if not cell.blank)}):
        if column - free > _COLUMNS_COVERED:
            break
        free = max(free, column + 1)
    return min(free, LAST_COLUMN - _COLUMNS_COVERED)


def _help_for(kind: str, place: TablePlace) -> str | None:
    if kind == ROSTER:
        return _ON_THE_ROSTER
    return _ON_CODES if MEANS in place.columns else _HELP.get(kind)
