"""The sheet Roster: a row for each person, with Name, perhaps Squad, and a column for each date."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, time, timedelta
from itertools import count, islice

from ....model.clock import MONTH_NAMES, clock, date_label
from ....model.codes import tidy
from ....model.roster import squad_name
from ....model.shift_codes import ShiftCodes
from ....model.spelling.days import calendar_date
from ....model.spelling.nobody import is_nobody
from ....model.spelling.times import any_time
from ....model.spelling.values import Value, name_key, text
from ....model.spelling.wording import counted, quoted
from ....model.typed.cells import AND, CellReader, Said, with_whole_nights
from ....model.typed.roster import TypedLine, TypedRoster
from ...layout import MEANS, SHIFTS, TablePlace
from ...sheet import Cell, Sheet, by_row
from ..contents import is_date, is_total
from ..day_labels import order_of
from ..headings import HEADER_SEARCH_ROWS
from ..log import Log, fits
from .staff import squad_letter

NAME, SQUAD = "Name", "Squad"
MOST_DAYS = 800
_FOR_A_CODE = f"Give it a Start and an End, or type off, leave, sick or training under {MEANS}."


def roster_header(sheet: Sheet) -> int | None:
    """The row with Name and dates, if the sheet has one."""
    for row, cells in islice(by_row(sheet.filled()).items(), HEADER_SEARCH_ROWS):
        values = [cell.value for cell in cells.values()]
        if name_key(NAME) in map(name_key, values) and any(map(is_date, values)):
            return row
    return None


def cell_text(value: Value) -> str:
    """A day's cell on one line. A spreadsheet may have made a time or a date of what was typed."""
    if isinstance(value, str):
        return AND.join(filter(None, map(text, value.splitlines())))
    if isinstance(value, time | timedelta) and fits(any_time, value):
        return clock(any_time(value))
    return f"{value.day} {MONTH_NAMES[value.month - 1]}" if isinstance(value, date) else text(value)


class RosterReader:
    def __init__(self, sheet: Sheet, header: int, log: Log) -> None:
        self.sheet = sheet
        self.header = header
        self.log = log
        self.rows = by_row(sheet.filled())
        titles = {name_key(cell.value): column for column, cell in reversed(self.rows[header].items())}
        self.columns = {name: titles[name_key(name)] for name in (NAME, SQUAD) if name_key(name) in titles}
        self.dates = self._dates()

    @property
    def place(self) -> TablePlace:
        """Each date's column goes by the date, year first."""
        return TablePlace(self.header, self.columns | {str(on): column for on, column in self.dates.items()})

    def _dates(self) -> dict[date, int]:
        headings = {at: cell for at, cell in self.rows[self.header].items() if at not in self.columns.values()}
        dated = {at: cell.value for at, cell in headings.items() if is_date(cell.value)}
        order = order_of(list(dated.values()))
        found: dict[date, int] = {}
        for column, cell in headings.items():
            where = self.sheet.where((self.header, column))
            if not _is_meant_as_a_date(cell, is_amid_dates=min(dated) < column < max(dated)):
                self.log.gather(f"{self.sheet.name}: these columns are kept, but have no effect", quoted(cell.value))
                continue
            on = self.log.read(cell, where, lambda value: calendar_date(value, order))
            if on and found.setdefault(on, column) != column:
                self.log.fault(where, f"{date_label(on)} has two columns", "Correct or delete one.")
        if found and (max(found) - min(found)).days >= MOST_DAYS:
            cause = f"its dates run from {min(found)} to {max(found)}, which is over {MOST_DAYS} days"
            self.log.fault(self.sheet.name, cause, "Correct the date that is wrong, or delete the oldest columns.")
            return {}
        return found

    def read(self, codes: ShiftCodes, blank: Mapping[str, str]) -> TypedRoster | None:
        """`blank` are the codes that Shifts lists without a meaning, each with its place there."""
        if not self.dates:
            return None
        reader, squads = CellReader(codes, blank), self._squads()
        lines: dict[int, TypedLine] = {}
        seen: dict[str, str] = {}
        for row in self._rows_of_people():
            where = self.sheet.where((row, self.columns[NAME]))
            name = self.log.read(self.sheet[row, self.columns[NAME]], where, text) or ""
            name = "" if is_nobody(name) else name
            if name and seen.setdefault(name_key(name), where) != where:
                cause = f"{quoted(name)} is a duplicate of the name in {seen[name_key(name)]}"
                self.log.fault(where, cause, "Put their days in one row. If they are two people, add an initial.")
            days = {on: reader.read(self._typed(row, at)) for on, at in self.dates.items() if at in self.rows[row]}
            lines[row] = TypedLine(name, with_whole_nights(days), squads.get(self._team(row), ""), where)
        self._refuse_unknown(lines, blank)
        if not any(line.name for line in lines.values()):
            self.log.fault(self.sheet.name, "it has no row with a name", "Type a row for each person.")
        return TypedRoster(min(self.dates), max(self.dates), tuple(lines.values()))

    def _rows_of_people(self) -> list[int]:
        names, total_rows = self.columns[NAME], self.sheet.total_rows()
        return [
            row
            for row, cells in self.rows.items()
            if row > self.header
            and row not in total_rows
            and not is_total(self.sheet[row, names].value)
            and cells != self.rows[self.header]
            and (names in cells or not cells.keys().isdisjoint(self.dates.values()))
        ]

    def _typed(self, row: int, column: int) -> str:
        return self.log.read(self.rows[row][column], self.sheet.where((row, column)), cell_text) or ""

    def _team(self, row: int) -> str:
        return text(self.sheet[row, self.columns[SQUAD]].value) if SQUAD in self.columns else ""

    def _squads(self) -> dict[str, str]:
        """A tab goes by a letter, so a team with another name gets one that is free."""
        teams = [team for team in dict.fromkeys(map(self._team, self._rows_of_people())) if team]
        found = {team: squad_letter(team) for team in teams if fits(squad_letter, team)}
        free = (letter for letter in map(squad_name, count()) if letter not in found.values())
        for team in (team for team in teams if team not in found):
            found[team] = next(free)
            self.log.gather("Teams on the Roster have these tabs", f"{quoted(team)} is Squad {found[team]}")
        return found

    def _refuse_unknown(self, lines: Mapping[int, TypedLine], blank: Mapping[str, str]) -> None:
        """`lines` are by row. Each code is reported once."""
        listed = {tidy(code): where for code, where in blank.items()}
        counts = Counter[str]()
        first: dict[str, tuple[str, str]] = {}
        for row, line in lines.items():
            for on, code in _unknown(line.days):
                counts[tidy(code)] += 1
                first.setdefault(tidy(code), (code, self.sheet.where((row, self.dates[on]))))
        for key, (code, where) in first.items():
            often = f"it stands in {counted(counts[key], 'cell')} of the Roster"
            if key in listed:
                self.log.fault(listed[key], f"the code {quoted(code)} has no meaning yet; {often}", _FOR_A_CODE)
            else:
                remedy = f"Correct it, or add it under Code on {SHIFTS}. {_FOR_A_CODE}"
                self.log.fault(where, f"{quoted(code)} is neither times nor a code on {SHIFTS}; {often}", remedy)


def _unknown(days: Mapping[date, Said]) -> Iterator[tuple[date, str]]:
    return ((on, code) for on, said in days.items() for code in said.unknown)


def _is_meant_as_a_date(heading: Cell, is_amid_dates: bool) -> bool:
    """One that is mistyped must be reported, and not passed over with its duties."""
    if is_date(heading.value) or heading.unstored:
        return True
    return is_amid_dates and any(map(str.isdigit, text(heading.value))) and not is_total(heading.value)
