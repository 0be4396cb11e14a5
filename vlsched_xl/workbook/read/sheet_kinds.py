"""Which input a sheet seems to hold, by its name and by its content."""

from ...model.spelling.times import any_time
from ...model.spelling.values import name_key
from ...model.spelling.words import word_set
from ..layout import COLUMNS, HISTORY, LEAVE, POSTS, REQUESTS, SETTINGS, SHIFTS, STAFF, TablePlace
from ..sheet import Sheet
from . import vocabulary as v
from .additions import copied_flags
from .contents import is_date, is_plain_date, mostly
from .headings import best_row, find_table
from .log import Log, fits
from .settings import is_setting, settings_place
from .shapes import find_shape
from .table import Table

# A sheet's name must have one of these words, and no others but those below.
_USUAL_NAMES = {
    POSTS: word_set("posts posten puestos postes"),
    SHIFTS: word_set("shifts schemes schichten dienste turnos horaires"),
    SETTINGS: word_set("settings options parameters config configuration einstellungen ajustes parametros parametres"),
    STAFF: word_set(
        "staff employee employees personnel people persons workers workforce guards officers nurses agents dispatchers "
        "names members mitarbeiter mitarbeitende personal empleados trabajadores plantilla employes salaries effectif"
    ),
    LEAVE: v.LEAVE | word_set("leaves abwesenheiten urlaube fehlzeiten ferien ausencias permisos bajas"),
    REQUESTS: word_set("wishes wunsche wuensche deseos peticiones souhaits"),
    HISTORY: word_set("history"),
}
_ANY_LIST = v.REQUEST | word_set(
    "list lists liste lista listado table log register tracker planner plan planung calendar records data details "
    "directory our my all current security"
)
_ALSO = {LEAVE: v.PEOPLE | v.TIME | v.DAYS | {"paid", "payes"}, HISTORY: v.LEAVE, STAFF: {"roster", "team"}}
_MAY_BE_PUBLIC_HOLIDAYS = word_set("holiday holidays ferien")


def is_called(sheet: Sheet, kind: str) -> bool:
    """Whether its name is one that people give to a list of this kind."""
    whole_words = [word for word in v.heading_words(sheet.name) if not word.isdigit()]
    # German ends many a compound in -liste or -plan.
    words = {part for word in whole_words for part in v.heading_words(_without_ending(word))}
    allowed = _USUAL_NAMES[kind] | _ANY_LIST | _ALSO.get(kind, set())
    return bool(words & _USUAL_NAMES[kind]) and words <= allowed


def _without_ending(word: str) -> str:
    for ending in ("sliste", "splanung", "splan", "liste", "planung", "plan"):
        if word.endswith(ending) and word != ending:
            return word.removesuffix(ending)
    return word


def place_of(sheet: Sheet, kind: str) -> TablePlace | None:
    """Where it has a list of this kind, if it does."""
    return settings_place(sheet) if kind == SETTINGS else find_table(sheet, kind)


def _rows(sheet: Sheet, kind: str) -> Table | None:
    """The sheet as a list of this kind, if it can be one and has any rows."""
    place = place_of(sheet, kind)
    table = Table(sheet, kind, place, Log()) if place else None
    return table if table and table.records else None


def holds(sheet: Sheet, kind: str) -> bool:
    """Guards may be a table of minimums, Holidays the public ones, and Shifts a roster."""
    table = _rows(sheet, kind)
    if not table:
        return False
    if kind == LEAVE:
        is_of_people = (
            table.has_any("To", "Days", "Return") or not v.heading_words(sheet.name) & _MAY_BE_PUBLIC_HOLIDAYS
        )
        return is_of_people and mostly(table.values("From"), is_date)
    if kind == SETTINGS:
        return mostly(table.values("Setting"), is_setting)
    if kind == HISTORY:
        return table.has_any("Rate", "Sick")
    if kind in (POSTS, REQUESTS):
        return True
    shape = find_shape(sheet, named=False)
    return not shape or shape.lacks_people


def is_on_other_requests(sheet: Sheet) -> bool:
    """A sheet called Requests may be the user's own, from before there were any of ours."""
    if not sheet.filled() or find_table(sheet, REQUESTS):
        return False
    place = best_row(sheet, REQUESTS)
    return not place or not {"Wish", "Must"} & set(place.columns)


def reads_as_posts(sheet: Sheet) -> bool:
    """By its content alone."""
    table = _rows(sheet, POSTS)
    if not table or not table.has_any("Guards", "Days") or mostly(table.values("From"), is_plain_date):
        return False
    # A table of minimums may name its site on every row, and give one time for each slot.
    subject = v.heading_words(table.title("Post"))
    if {"From", "To"} <= set(table.columns) and not subject & v.PLACE:
        return True
    is_in_ranges = mostly(table.values("Hours"), lambda value: not fits(any_time, value))
    return (bool(subject & v.POST) and is_in_ranges) or not find_shape(sheet, named=False)


def could_be(sheet: Sheet) -> str:
    """In words, where the rows of a sheet that was not read would belong; empty if nowhere."""
    if name_key(sheet.name) == name_key(REQUESTS):
        return f"{REQUESTS}, headed {', '.join(COLUMNS[REQUESTS])}; or on {LEAVE}"
    if copied_flags(sheet):
        return ""  # a copy of one of ours
    posts = _rows(sheet, POSTS)
    if posts and (reads_as_posts(sheet) or not any(map(is_date, posts.values("From")))):
        return POSTS
    if is_called(sheet, STAFF) and _rows(sheet, STAFF):
        return STAFF
    if is_called(sheet, LEAVE) and sheet.filled():
        return LEAVE
    leave = _rows(sheet, LEAVE)
    return LEAVE if leave and "To" in leave.columns else ""
