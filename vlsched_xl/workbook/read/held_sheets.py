"""Find the sheets that a schedule was built with, whatever they are called now, or stop and say which is in doubt.

The live flags follow a sheet when it is renamed, so the sheet that they watch is the one that is read. Only where they
cannot tell, as after a program that does not update formulas, does a sheet go by its name, and then by its content.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...model.spelling.values import name_key, text
from ...model.spelling.wording import quoted
from ..layout import CALC, CALC_TITLE, CALLS, COLUMNS, PLAN, REQUIREMENTS, ROSTER, tab_name
from ..sheet import Book, Sheet
from ..stored.hidden_sheet import plan_sheet, watched_sheets
from ..stored.plan import StoredPlan, mark
from .files import loaded_as_held
from .lists.roster import roster_header
from .log import Log
from .shapes import find_shape
from .sheet_kinds import place_of
from .tab_headings import header_row

# Of the texts and numbers that a build wrote on a sheet. Some sheets share half of theirs.
_MOST = 0.8


def with_held_sheets(book: Book, stored: StoredPlan) -> Book:
    """The book, with what each of its own sheets is called now."""
    return loaded_as_held(replace(book, held=_Finder(book, stored).held()))


def _names(sheets: Sequence[Sheet]) -> str:
    return " or ".join(quoted(sheet.name) for sheet in sheets)


class _Finder:
    def __init__(self, book: Book, stored: StoredPlan) -> None:
        self.book, self.stored, self.log = book, stored, Log()
        self.tabs = {tab_name(squad): rows for squad, rows in stored.schedule.squads().items()}
        # The other sheets hold nothing that counts, and a build writes them anew.
        self.needed = (*stored.input_sheets, *self.tabs)
        self.watched = watched_sheets(book, stored)
        self.found: dict[str, Sheet] = {}

    def held(self) -> dict[str, str]:
        self._find_hidden_sheets()
        for name, now in self.watched.items():
            if now and (sheet := self.book.called(now)) and self._may_be(sheet, name):
                self.found[name] = sheet
        names = dict.fromkeys((*self.needed, *self.stored.sheets))
        for name in names:
            self._by_name(name)
        for name in names:
            if name not in self.found:
                self._by_content(name)
        self.log.raise_problems()
        return {name: sheet.name for name, sheet in self.found.items()}

    def _is_free(self, sheet: Sheet) -> bool:
        return sheet not in self.found.values()

    def _may_be(self, sheet: Sheet, name: str) -> bool:
        """Not if it has both the title and the people of another tab, whatever it is called."""
        titled = (tab for tab in self.tabs if self._has_the_title(sheet, tab))
        has_its_own = name in self.tabs and self._has_the_title(sheet, name)
        is_another = not has_its_own and any(self._looks_like(sheet, tab) for tab in titled)
        return self._is_free(sheet) and not is_another

    def _has_the_title(self, sheet: Sheet, name: str) -> bool:
        stands_alone = not sheet[0, 0].blank and sheet[0, 1].blank
        footprint = self.stored.footprints.get(name)
        return stands_alone and footprint is not None and mark(sheet[0, 0].value) in footprint.marks

    def _find_hidden_sheets(self) -> None:
        if plan := plan_sheet(self.book):
            self.found[PLAN] = plan
        if helpers := self.book.called(CALC):
            self.found[CALC] = helpers
        elif helpers := next((sheet for sheet in self.book.sheets if sheet[0, 0].value == CALC_TITLE), None):
            cause = "it holds the helper formulas, which are known by the name of their sheet"
            self.log.fault(f"Sheet {quoted(helpers.name)}", cause, f"Call it {CALC} again.")

    def _by_name(self, name: str) -> None:
        watched, named = self.found.get(name), self.book.called(name)
        if watched and name in self.needed and not watched.filled():
            self.log.fault(f"Sheet {quoted(watched.name)}", "it has been cleared, headings and all", _get_it_back(name))
        elif named and not watched and self._may_be(named, name):
            self.found[name] = named
        elif named and self._is_free(named) and watched and name in self.needed:
            self.log.fault(
                f"Sheet {quoted(named.name)}",
                f"two sheets could be {name}: this one has its name, but the live flags watch {quoted(watched.name)}",
                f"Delete the one that should not count. To keep both, call the watched one {name} again, and type "
                "there whatever should count.",
            )

    def _by_content(self, name: str) -> None:
        """A sheet that the user had at the last build is an old copy at best, and so is any once ours was deleted."""
        alike = [sheet for sheet in self.book.sheets if self._is_free(sheet) and self._looks_like(sheet, name)]
        own = set(map(name_key, self.stored.own_sheets))
        new = [sheet for sheet in alike if name_key(sheet.name) not in own]
        was_deleted = name in self.watched and self.watched[name] is None
        if len(new) == 1 and not was_deleted:
            self.found[name] = new[0]
        elif name in self.needed and len(new) > 1 and not was_deleted:
            cause = f"no sheet is called {name} any more, and it could be {_names(new)}"
            self.log.fault(self.book.name, cause, f"Call the right one {name}.")
        elif name in self.needed:
            instead = f"If {_names(alike)} should take its place, call that {name}. " if alike else ""
            self.log.fault(self.book.name, f"the sheet {name} is gone", instead + _get_it_back(name))

    def _looks_like(self, sheet: Sheet, name: str) -> bool:
        if name in self.tabs:
            ids = {row.id for row in self.tabs[name]}
            found = ids & {text(cell.value) for cell in sheet.cells.values()}
            return 2 * len(found) > len(ids) and header_row(sheet) is not None
        if name in self.stored.footprints:
            marks = set(self.stored.footprints[name].marks)
            shared = marks & {mark(cell.value) for cell in sheet.cells.values()}
            return len(shared) > _MOST * len(marks) and self._has_the_title(sheet, name)
        # A build colours the tab of each input sheet. Of other kinds of file only the values are known.
        is_generated = any(self._looks_like(sheet, generated) for generated in self.stored.footprints)
        if is_generated or header_row(sheet) is not None or (self.book.data and not sheet.tab_colour):
            return False
        return _kind_of(sheet) == (REQUIREMENTS if name == CALLS else name)


def _kind_of(sheet: Sheet) -> str | None:
    """Many lists have a name or a first day, so it is the kind of which it has the most of our own headings."""
    if roster_header(sheet) is not None:
        return ROSTER
    fits = {}
    for kind in COLUMNS:
        if place := place_of(sheet, kind):
            own = sum(sheet[place.header, column].value == name for name, column in place.columns.items())
            fits[kind] = own, len(place.columns)
    best = max(fits, key=fits.__getitem__, default=None)
    is_surely_a_list = best is not None and fits[best][0] > 1
    return REQUIREMENTS if not is_surely_a_list and find_shape(sheet, named=False) else best


def _get_it_back(name: str) -> str:
    return (
        "Undo that, or copy the sheet from the latest backup. To go on without what it held, put a new, empty sheet "
        f"called {name} in its place."
    )
