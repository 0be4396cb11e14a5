"""Hand out a book's sheets to the inputs that they hold, and name those that hold none."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.clock import WEEK_DAYS
from ...model.errors import nearest
from ...model.spelling.values import name_key
from ...model.spelling.wording import quoted
from ..layout import CALLS, COLUMNS, INPUT_SHEETS, POSTS, REQUESTS, REQUIREMENTS, SETTINGS, TablePlace
from ..sheet import Book, Sheet, by_row, sheet_of
from ..sheet_names import unused_name
from .calls import LIKE_REQUIREMENTS, CallsTable, ask_about_calls, calls_table, speaks_of_calls
from .grid import Shape
from .headings import best_row, find_table, missing_columns
from .log import Log
from .shapes import find_shape
from .sheet_kinds import could_be, holds, is_called, is_on_other_requests, place_of, reads_as_posts
from .tab_headings import header_row
from .table import Table

_NEARLY = 0.72
_MOST_HEADINGS_OFFERED = 8
# With more cells than this, a sheet Requirements is surely meant to hold a table.
_MOST_LOOSE_CELLS = 3 * WEEK_DAYS


class MinimumsTable(NamedTuple):
    sheet: Sheet
    shape: Shape


def blank_table(kind: str) -> tuple[Sheet, TablePlace]:
    """A list sheet with its headings alone."""
    return sheet_of(kind, [list(COLUMNS[kind])]), TablePlace(0, {name: at for at, name in enumerate(COLUMNS[kind])})


class Sheets:
    """What is left in `others` is the user's own."""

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
            self.take(sheet, kind)
            if place := place_of(sheet, kind):
                return Table(sheet, kind, place, self.log)
            if sheet.filled():
                self._refuse_headings(sheet, kind)
        blank, place = blank_table(kind)
        return Table(blank, kind, place, self.log)

    def _sheet_for(self, kind: str) -> Sheet | None:
        own = self.book.sheet(kind)
        if not own:
            return self._by_usual_name(kind) or self._misnamed(kind) or self._by_headings(kind)
        if kind in self.book.held:
            return own
        if kind == REQUESTS and is_on_other_requests(own):
            return None
        # A schedule has all the input sheets, so one that the user adds to it is their own.
        if not self.log.in_use and _is_unused(own, kind) and (other := self._by_usual_name(kind)):
            self.others.remove(own)
            return other
        return own

    def take(self, sheet: Sheet, kind: str) -> None:
        """Where a sheet of another name serves, a note says so."""
        self.others.remove(sheet)
        if name_key(sheet.name) != name_key(kind) and not self.book.is_text:
            self.log.notes.append(
                f"The sheet {quoted(sheet.name)} was read as {kind}, which is its name in a schedule."
            )

    def _free(self) -> list[Sheet]:
        spoken_for = set(map(name_key, (*INPUT_SHEETS, *self.book.held.values())))
        return [sheet for sheet in self.others if name_key(sheet.name) not in spoken_for]

    def _by_usual_name(self, kind: str) -> Sheet | None:
        if self.book.is_text:
            return None
        fitting = [
            sheet for sheet in self._free() if not sheet.hidden and is_called(sheet, kind) and holds(sheet, kind)
        ]
        if len(fitting) > 1:
            names = " and ".join(quoted(sheet.name) for sheet in fitting)
            remedy = f"Put all the rows that count on one sheet, and call it {kind}."
            self.log.fault(self.book.name, f"the sheets {names} could each be {kind}", remedy)
        return fitting[0] if fitting else None

    def _misnamed(self, kind: str) -> Sheet | None:
        if self.book.is_text:
            return None
        for sheet in self._free():
            if nearest(sheet.name, [kind], _NEARLY) and (kind == SETTINGS or find_table(sheet, kind)):
                remedy = f'Did you mean "{kind}"? Rename it to that, or to something unlike it if it is your own.'
                self.log.fault(f"Sheet {quoted(sheet.name)}", "no input sheet has this name", remedy)
                return sheet
        return None

    def _by_headings(self, kind: str) -> Sheet | None:
        if kind != POSTS or self.book.sheet(REQUIREMENTS):
            return None
        fitting = [sheet for sheet in self._free() if reads_as_posts(sheet)]
        return fitting[0] if len(fitting) == 1 else None

    def _refuse_headings(self, sheet: Sheet, kind: str) -> None:
        place = best_row(sheet, kind)
        if not place:
            missing = missing_columns(TablePlace(0, {}), kind)
            remedy = f"Put a row of headings above the list: {', '.join(COLUMNS[kind])}. Or rename the sheet."
            self.log.fault(sheet.where(min(sheet.filled())), f"no row has the headings {', '.join(missing)}", remedy)
            return
        titles = by_row(sheet.filled())[place.header]
        spare = [quoted(title.value) for column, title in titles.items() if column not in place.columns.values()]
        offered = " or ".join(spare[:_MOST_HEADINGS_OFFERED])
        for name in missing_columns(place, kind):
            remedy = f"If it is {offered}, head that {name}; or else add it." if spare else "Add it."
            self.log.fault(sheet.where((place.header, min(titles))), f"the column {name} is missing", remedy)

    def calls(self, is_asked_for: bool, has_posts: bool) -> CallsTable | None:
        """A sheet of that name that a schedule has kept as the user's own counts only once a setting asks for it."""
        sheet = self.book.sheet(CALLS)
        if not sheet or sheet not in self.others or not sheet.filled():
            return None
        table = calls_table(sheet)
        if name_key(CALLS) in map(name_key, self.book.own_sheets) and not is_asked_for:
            if table:
                note = (
                    f"The sheet {quoted(sheet.name)} has no effect. To plan for its calls, add Handle time to Settings."
                )
                self.log.notes.append(note)
            return None
        is_alone = not has_posts and not any(other.filled() for other in self.others if other is not sheet)
        is_needed = is_asked_for or CALLS in self.book.held or is_alone
        if table or is_needed:
            self.take(sheet, CALLS)
        if not table and is_needed:
            self.log.fault(
                sheet.where(min(sheet.filled())), "no table of times, days and calls was found", LIKE_REQUIREMENTS
            )
        return table

    def requirements(self, has_posts: bool) -> MinimumsTable | None:
        """None where no sheet has one, or several do, which is a fault."""
        named = self.book.sheet(REQUIREMENTS)
        table = self._named_requirements(named) if named else self._unnamed_requirements(has_posts)
        if table:
            ask_about_calls(table.sheet, table.shape, self.log)
        return table

    def _named_requirements(self, named: Sheet) -> MinimumsTable | None:
        shape, is_held = find_shape(named, named=True), REQUIREMENTS in self.book.held
        if not shape and len(named.filled()) > (0 if is_held else _MOST_LOOSE_CELLS):
            remedy = "Give it a column headed Time and a column for each day, as in the template."
            self.log.fault(named.where(min(named.filled())), "no table of times and days was found", remedy)
        elif not shape and named.filled():
            self.log.notes.append(f"{REQUIREMENTS} was not read: it has no table of times and days.")
            self.others.append(named.copy(self.name_for_a_copy(named)))
        self.take(named, REQUIREMENTS)
        return MinimumsTable(named, shape) if shape else None

    def _unnamed_requirements(self, has_posts: bool) -> MinimumsTable | None:
        fitting = self._tables_of_minimums(has_posts)
        if len(fitting) > 1:
            names = " and ".join(quoted(table.sheet.name) for table in fitting)
            remedy = f"Rename the right one {REQUIREMENTS}."
            self.log.fault(self.book.name, f"the sheets {names} could each hold the minimums", remedy)
        if len(fitting) != 1:
            return None
        (table,) = fitting
        self.others.remove(table.sheet)
        if not self.book.is_text:
            self.log.notes.append(f"The minimums were read from the sheet {quoted(table.sheet.name)}.")
        return table

    def _tables_of_minimums(self, has_posts: bool) -> list[MinimumsTable]:
        """Where nothing else gives a minimum, a table with a problem counts too, so that the problem is told."""
        filled = [sheet for sheet in self.others if not sheet.hidden and sheet.filled()]
        is_alone = len(filled) == 1 and not has_posts
        tables = []
        for sheet in filled:
            if shape := find_shape(sheet, named=is_alone or bool(nearest(sheet.name, [REQUIREMENTS]))):
                tables.append(MinimumsTable(sheet, shape))
        of_people = [table for table in tables if not table.shape.lacks_people]
        if of_people or has_posts:
            return [table for table in of_people if not speaks_of_calls(*table)] or of_people[:1]
        return [table for table in tables if table.shape.problems][:1]

    def name_for_a_copy(self, sheet: Sheet) -> str:
        """Its own, unless that is Requirements."""
        if name_key(sheet.name) != name_key(REQUIREMENTS):
            return sheet.name
        return unused_name(f"{REQUIREMENTS} as typed", [other.name for other in self.book.sheets])

    def unread(self) -> Iterator[str]:
        """Notes that name every sheet of the user's own."""
        plain = []
        for sheet in self.others:
            if header_row(sheet) is not None and self.book.held:
                yield f"The sheet {quoted(sheet.name)} is a copy of a tab. It is kept, but nothing on it counts."
            elif kind := could_be(sheet):
                yield f"The sheet {quoted(sheet.name)} was not read. If its rows should count, put them on {kind}."
            elif sheet.filled():
                plain.append(quoted(sheet.name))
        if plain:
            yield f"Sheets that were not read, and are only kept: {', '.join(plain)}."


def _is_unused(sheet: Sheet, kind: str) -> bool:
    """Whether it holds nothing but the template's headings."""
    return all(cell.value in COLUMNS[kind] for cell in sheet.filled().values())
