"""Tell which of a book's sheets holds which input, and name those that hold none."""

from collections.abc import Iterator

from ...model.clock import WEEK_DAYS
from ...model.errors import nearest
from ...model.spelling import name_key, quoted
from ...model.spelling.times import any_time
from ...model.spelling.words import Words, word_set
from ..layout import (
    COLUMNS,
    HISTORY,
    INPUT_SHEETS,
    LEAVE,
    POSTS,
    REQUESTS,
    REQUIREMENTS,
    SETTINGS,
    SHIFTS,
    STAFF,
    TablePlace,
)
from ..sheet import Book, Sheet, sheet_of
from ..sheet_names import unused_name
from . import vocabulary as v
from .contents import is_date, is_plain_date, mostly
from .grid import Shape
from .headings import best_row, find_table, missing_columns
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
_NEARLY = 0.72


def blank_table(kind: str) -> tuple[Sheet, TablePlace]:
    """A list sheet with its headings alone."""
    return sheet_of(kind, [list(COLUMNS[kind])]), TablePlace(0, {name: at for at, name in enumerate(COLUMNS[kind])})


class Sheets:
    """Hands out the book's input sheets. What is left in `others` is the user's own."""

    def __init__(self, book: Book, log: Log) -> None:
        self.book = book
        self.log = log
        self.others = list(book.sheets)

    def tables(self) -> dict[str, Table]:
        """An empty one for each list that the book does not have."""
        # Posts come last: they alone are known by their headings, which leave may share.
        found = {kind: self._table(kind) for kind in sorted(COLUMNS, key=lambda kind: kind == POSTS)}
        return {kind: found[kind] for kind in COLUMNS}

    def _table(self, kind: str) -> Table:
        sheet = self._sheet_for(kind)
        if sheet:
            self.others.remove(sheet)
            if place := _place(sheet, kind):
                return Table(sheet, kind, place, self.log)
            if sheet.filled():
                self._refuse_headings(sheet, kind)
        blank, place = blank_table(kind)
        return Table(blank, kind, place, self.log)

    def _sheet_for(self, kind: str) -> Sheet | None:
        own = self.book.sheet(kind)
        if own and kind == REQUESTS and self._is_on_other_requests(own):
            return None
        # A schedule has all the input sheets, so one that the user adds to it is their own.
        if own and (self.log.in_use or not _is_unused(own, kind)):
            return own
        found = self._by_usual_name(kind) or (None if own else self._misnamed(kind) or self._by_headings(kind))
        if found and own:
            self.others.remove(own)
        if found and not self.book.is_text:
            self.log.notes.append(
                f"The sheet {quoted(found.name)} was read as {kind}, which is its name in a schedule."
            )
        return found or own

    def _is_on_other_requests(self, sheet: Sheet) -> bool:
        """A sheet of this name may be the user's own, from before there were any of ours."""
        if not sheet.filled() or find_table(sheet, REQUESTS):
            return False
        place = best_row(sheet, REQUESTS)
        return not place or not {"Wish", "Must"} & set(place.columns)

    def _free(self) -> list[Sheet]:
        return [sheet for sheet in self.others if name_key(sheet.name) not in map(name_key, INPUT_SHEETS)]

    def _by_usual_name(self, kind: str) -> Sheet | None:
        if self.book.is_text:
            return None
        fitting = [
            sheet for sheet in self._free() if not sheet.hidden and is_called(sheet, kind) and _holds(sheet, kind)
        ]
        if len(fitting) > 1:
            names = " and ".join(quoted(sheet.name) for sheet in fitting)
            remedy = f"Put all the rows that count on one sheet, and call it {kind}."
            self.log.fault(self.book.name, f"the sheets {names} could each be {kind}", remedy)
        return fitting[0] if fitting else None

    def _misnamed(self, kind: str) -> Sheet | None:
        for sheet in self._free() if not self.book.is_text else ():
            if nearest(sheet.name, [kind], _NEARLY) and (kind == SETTINGS or find_table(sheet, kind)):
                remedy = f'Did you mean "{kind}"? Rename it to that, or to something unlike it if it is your own.'
                self.log.fault(f"Sheet {quoted(sheet.name)}", "no input sheet has this name", remedy)
                return sheet
        return None

    def _by_headings(self, kind: str) -> Sheet | None:
        if kind != POSTS or self.book.sheet(REQUIREMENTS):
            return None
        fitting = [sheet for sheet in self._free() if _reads_as_posts(sheet)]
        return fitting[0] if len(fitting) == 1 else None

    def _refuse_headings(self, sheet: Sheet, kind: str) -> None:
        place = best_row(sheet, kind)
        if not place:
            missing = missing_columns(TablePlace(0, {}), kind)
            remedy = f"Put a row of headings above the list: {', '.join(COLUMNS[kind])}. Or rename the sheet."
            self.log.fault(sheet.where(min(sheet.filled())), f"no row has the headings {', '.join(missing)}", remedy)
            return
        titles = {at[1]: cell.value for at, cell in sorted(sheet.filled().items()) if at[0] == place.header}
        spare = [quoted(title) for column, title in titles.items() if column not in place.columns.values()]
        for name in missing_columns(place, kind):
            remedy = f"If it is {' or '.join(spare[:8])}, head that {name}; or else add it." if spare else "Add it."
            self.log.fault(sheet.where((place.header, min(titles))), f"the column {name} is missing", remedy)

    def requirements(self, has_posts: bool) -> tuple[Sheet, Shape] | None:
        """The sheet with the table of minimums, and that table's shape."""
        named = self.book.sheet(REQUIREMENTS)
        if not named:
            return self._unnamed_requirements(has_posts)
        shape = find_shape(named, named=True)
        if not shape and len(named.filled()) > 3 * WEEK_DAYS:
            remedy = "Give it a column headed Time and a column for each day, as in the template."
            self.log.fault(named.where(min(named.filled())), "no table of times and days was found", remedy)
        elif not shape and named.filled():
            self.log.notes.append(f"{REQUIREMENTS} was not read: it has no table of times and days.")
            self.others.append(named.copy(self.name_for_a_copy(named)))
        self.others.remove(named)
        return (named, shape) if shape else None

    def _unnamed_requirements(self, has_posts: bool) -> tuple[Sheet, Shape] | None:
        filled = [sheet for sheet in self.others if not sheet.hidden and sheet.filled()]
        is_alone = len(filled) == 1 and not has_posts
        shapes = [
            (sheet, shape)
            for sheet in filled
            if (shape := find_shape(sheet, named=is_alone or bool(nearest(sheet.name, [REQUIREMENTS]))))
        ]
        fitting = [(sheet, shape) for sheet, shape in shapes if not shape.lacks_people]
        if not fitting and not has_posts:
            fitting = [(sheet, shape) for sheet, shape in shapes if shape.problems][:1]
        if len(fitting) > 1:
            names = " and ".join(quoted(sheet.name) for sheet, _ in fitting)
            remedy = f"Rename the right one {REQUIREMENTS}."
            self.log.fault(self.book.name, f"the sheets {names} could each hold the minimums", remedy)
        if len(fitting) != 1:
            return None
        self.others.remove(fitting[0][0])
        if not self.book.is_text:
            self.log.notes.append(f"The minimums were read from the sheet {quoted(fitting[0][0].name)}.")
        return fitting[0]

    def name_for_a_copy(self, sheet: Sheet) -> str:
        """Its own, unless that is Requirements."""
        if name_key(sheet.name) != name_key(REQUIREMENTS):
            return sheet.name
        return unused_name(f"{REQUIREMENTS} as typed", [other.name for other in self.book.sheets])

    def unread(self) -> Iterator[str]:
        """Notes that name every sheet of the user's own."""
        plain = []
        for sheet in self.others:
            if kind := _could_be(sheet):
                yield f"The sheet {quoted(sheet.name)} was not read. If its rows should count, put them on {kind}."
            elif sheet.filled():
                plain.append(quoted(sheet.name))
        if plain:
            yield f"Sheets that were not read, and are only kept: {', '.join(plain)}."


def _place(sheet: Sheet, kind: str) -> TablePlace | None:
    return settings_place(sheet) if kind == SETTINGS else find_table(sheet, kind)


def _rows(sheet: Sheet, kind: str) -> Table | None:
    """The sheet as a list of this kind, if it can be one and has any rows."""
    place = _place(sheet, kind)
    table = Table(sheet, kind, place, Log()) if place else None
    return table if table and table.records else None


def _is_unused(sheet: Sheet, kind: str) -> bool:
    """Whether it holds nothing but the template's headings."""
    return all(cell.value in COLUMNS[kind] for cell in sheet.filled().values())


def is_called(sheet: Sheet, kind: str) -> bool:
    """Whether its name is one that people give to a list of this kind."""
    words: Words = frozenset(word for word in v.heading_words(sheet.name) if not word.isdigit())
    # German ends many a compound in -liste or -plan.
    words = frozenset(part for word in words for part in v.heading_words(_without_ending(word)))
    return bool(words & _USUAL_NAMES[kind]) and words <= _USUAL_NAMES[kind] | _ANY_LIST | _ALSO.get(kind, set())


def _without_ending(word: str) -> str:
    for ending in ("sliste", "splanung", "splan", "liste", "planung", "plan"):
        if word.endswith(ending) and word != ending:
            return word.removesuffix(ending)
    return word


def _holds(sheet: Sheet, kind: str) -> bool:
    """Guards may be a table of minimums, Holidays the public ones, and Shifts a roster."""
    table = _rows(sheet, kind)
    if not table:
        return False
    if kind == LEAVE:
        is_of_people = bool({"To", "Days", "Return"} & set(table.columns)) or not v.heading_words(sheet.name) & {
            "holiday",
            "holidays",
            "ferien",
        }
        return is_of_people and mostly(table.values("From"), is_date)
    if kind == SETTINGS:
        return mostly(table.values("Setting"), is_setting)
    if kind == HISTORY:
        return "Rate" in table.columns or "Sick" in table.columns
    if kind in (POSTS, REQUESTS):
        return True
    shape = find_shape(sheet, named=False)
    return not shape or shape.lacks_people


def _reads_as_posts(sheet: Sheet) -> bool:
    table = _rows(sheet, POSTS)
    if not table or not {"Guards", "Days"} & set(table.columns) or mostly(table.values("From"), is_plain_date):
        return False
    # A table of minimums may name its site on every row, and give one time for each slot.
    subject = v.heading_words(table.title("Post"))
    if {"From", "To"} <= set(table.columns) and not subject & v.PLACE:
        return True
    is_in_ranges = mostly(table.values("Hours"), lambda value: not fits(any_time, value))
    return (bool(subject & v.POST) and is_in_ranges) or not find_shape(sheet, named=False)


def _could_be(sheet: Sheet) -> str:
    if name_key(sheet.name) == name_key(REQUESTS):
        return f"{REQUESTS}, headed {', '.join(COLUMNS[REQUESTS])}; or on {LEAVE}"
    if _reads_as_posts(sheet) or ((table := _rows(sheet, POSTS)) and not any(map(is_date, table.values("From")))):
        return POSTS
    if is_called(sheet, STAFF) and _rows(sheet, STAFF):
        return STAFF
    if is_called(sheet, LEAVE) or ((table := _rows(sheet, LEAVE)) and "To" in table.columns):
        return LEAVE if sheet.filled() else ""
    return ""
