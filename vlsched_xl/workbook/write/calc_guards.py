"""A row of helper formulas for each row of each squad tab, and for the spare rows below it."""

from collections.abc import Mapping, Sequence
from datetime import date

from ...model import codes
from ...model.clock import DAY
from ...model.report import Report
from ...model.row import Row
from ...model.shifts import STANDARD_LENGTH
from ..layout import HEADER_ROW, OPEN_LINE, SPARE_ROWS, SheetExtras, tab_name
from ..references import sheet_reference
from ..sheet import EMPTY, address
from .calc import Calc
from .calc_codes import NOT_AT_WORK, CodeFormulas, Times, tidied, times_of
from .calc_people import PeopleTable, key_formula, key_of, nobody_formula, unmarked_formula, unmarked_of
from .page import BLANK, Live, area, fixed, serial

# The ranges into a tab reach this far past its last row, so that deleting rows never shrinks them too much.
_REACH = 100
# Columns with one value for a row; the first two are for a tab. `RowChecks` fills those from "hours" on.
_SINGLES = (
    "intact",
    "damaged",
    "id",
    "name",
    "unmarked",
    "nobody",  # 1 if the name is blank, or a word such as Vacant
    "shown id",  # as they are typed
    "shown name",
    "listed",  # how many rows count, down to this one
    "issued",  # the ID's place in the table of people, or 0
    "person",  # the name's place there, or else the ID's
    "active",  # 1 if the row counts
    "training",
    "twice",
    "manned",  # where Staff has names: 0 for an open line
    "from",  # and the days on which a duty is somebody's
    "until",
    "past from",  # the same as it was built, for the days that are past
    "past until",
    "whose",  # by staff, `TermsFormulas` fills these four: the name's place in the table of people, or 0
    "free times",
    "may be called",
    "due",
    "holder",  # where posts have skills, `SkillFormulas` fills these two: whose skills the row has
    "past holder",
    "hours",
    "min_rest",  # where anyone has their own
    "max_days_in_a_row",
    "unknown",
    "worked",
    "rest",
    "days in a row",
    "service",
    "unavailable",
    "vacant",
    "check",
)
# Blocks with a column for each day, the eve of the period and the day after it included.
_BLOCKS = ("code", *Times._fields)


class Guards:
    def __init__(self, calc: Calc, report: Report, tabs: Mapping[str, SheetExtras]) -> None:
        self.calc = calc
        self.schedule = report.schedule
        self.days = report.period.days
        self.squads = report.schedule.squads()
        self._singles = {name: column for column, name in enumerate(_SINGLES, calc.region(len(_SINGLES)))}
        self._blocks = {name: calc.region(self.days + 2) for name in _BLOCKS}
        # The codes as they are typed, and not in times.
        self._blocks["typed"] = calc.region(self.days + 2) if self.schedule.codes.on_the_tabs else self._blocks["code"]
        self.first_row: dict[str, int] = {}
        self.last_row = 0
        self._listed = 0
        for squad, members in self.squads.items():
            self.first_row[squad] = self.last_row + 1
            self.last_row += len(members) + SPARE_ROWS

        course = report.inputs.settings.training_start
        self._times: dict[str, list[Times]] = {}
        for row in self.schedule.rows:
            days = enumerate(report.coverage.with_eve_and_morrow(row), -1)
            self._times[row.id] = [times_of(code, day, course, row.training) for day, code in days]
        self._codes = CodeFormulas(calc, course, self.schedule.codes)
        self.people = PeopleTable(calc, report)
        self._is_nobody = nobody_formula(calc)
        for squad in self.squads:
            self._write_squad(squad, tabs[tab_name(squad)])

    def times(self, row: Row | None, day: int) -> Times:
        """What the formulas give now for a day, from -1 to the day after the period."""
        return self._times[row.id][day + 1] if row else NOT_AT_WORK

    def watched(self, squad: str) -> list[tuple[int, Row | None]]:
        """The helper rows of a tab, each with the guard who stands there now."""
        return list(enumerate([*self.squads[squad], *[None] * SPARE_ROWS], self.first_row[squad]))

    def _down(self, column: int, squad: str | None) -> str:
        if squad is None:
            return area(1, column, self.last_row, column)
        top = self.first_row[squad]
        return area(top, column, top + len(self.squads[squad]) + SPARE_ROWS - 1, column)

    def single(self, name: str, squad: str | None = None) -> str:
        """A column's range: for one squad, or for all."""
        return self._down(self._singles[name], squad)

    def day(self, block: str, day: int, squad: str | None = None) -> str:
        """The same for one day of a block."""
        return self._down(self._blocks[block] + day + 1, squad)

    def day_and_eve(self, block: str, day: int) -> str:
        """A block's two columns for the day before and for this one."""
        return area(1, self._blocks[block] + day, self.last_row, self._blocks[block] + day + 1)

    def grid(self, block: str) -> str:
        """A whole block."""
        return area(1, self._blocks[block], self.last_row, self._blocks[block] + self.days + 1)

    def defined(self, name: str) -> str:
        """A name for a whole column or block, by which a conditional format can reach it."""
        return self.calc.define(name.replace(" ", "_"), self.grid(name) if name in self._blocks else self.single(name))

    def own(self, at: int, name: str) -> str:
        """A helper row's cell in a column."""
        return address((at, self._singles[name]))

    def on_day(self, at: int, block: str, day: int) -> str:
        """A helper row's cell in a block."""
        return address((at, self._blocks[block] + day + 1))

    def across(self, at: int, block: str, days: range | None = None) -> str:
        """A helper row's cells for these days, or for the period."""
        days = days or range(self.days)
        return f"{self.on_day(at, block, days[0])}:{self.on_day(at, block, days[-1])}"

    def write(self, at: int, name: str, formula: str, value: str | float) -> None:
        """Put a formula in a helper row's column."""
        self.calc.formula(at, self._singles[name], formula, value)

    def add_block(self, name: str) -> None:
        """For other formulas to fill."""
        self._blocks[name] = self.calc.region(self.days + 2)

    def write_on_day(self, at: int, block: str, day: int, formula: str, value: str | float) -> None:
        """Put a formula in a helper row's cell of a block."""
        self.calc.formula(at, self._blocks[block] + day + 1, formula, value)

    def with_eve(self, at: int) -> str:
        """Whose days before the period lead up to this row's first: the person's, if those are known.

        Once days are past, they stay on the row until a build moves them, and so do the days before them.
        """
        by_person = self.schedule.history.known and not self.schedule.first_open_day
        return self.own(at, "person" if by_person else "issued")

    def _write_squad(self, squad: str, tab: SheetExtras) -> None:
        """A tab is damaged if its headings are lost, or if it has more rows than are watched."""
        top, columns = self.first_row[squad], tab.tab_columns
        sheet, bottom = sheet_reference(tab_name(squad)), HEADER_ROW + len(self.squads[squad]) + SPARE_ROWS + _REACH
        ids, names, *days = (sheet + area(HEADER_ROW, c, bottom, c) for c in (columns.id, columns.name, *columns.days))

        # These refer to the heading cells alone. Through the ranges, every edit would recalculate every row.
        first_date = round(serial(self.schedule.period.start))
        of_ids, of_names, *of_days = (sheet + fixed(HEADER_ROW, c) for c in (columns.id, columns.name, *columns.days))
        headings = [f'TRIM({of_ids})="ID"', f'TRIM({of_names})="Name"']
        headings += [f"{heading}={first_date + day}" for day, heading in enumerate(of_days)]
        # A cell that is inserted above a heading takes its whole column down, to other people's rows.
        headings += [f"ROW({heading})=ROW({of_ids})" for heading in (of_names, *of_days)]
        headings.append(self._has_each_date_once(sheet, tab))
        self.write(top, "intact", f"IFERROR(IF(AND({','.join(headings)}),1,0),0)", 1)
        intact = fixed(top, self._singles["intact"])
        notes = sum(not tab.cells.get((row, columns.days[0]), EMPTY).blank for row in range(HEADER_ROW + 1, bottom + 1))
        unwatched = f'COUNTA({days[0]})-COUNTIF({self.day("code", 0, squad)},"x?*")>{1 + notes}'
        self.write(top, "damaged", f"IFERROR(IF(OR({intact}=0,{unwatched}),1,0),1)", 0)

        for at, row in self.watched(squad):
            guard, name, *cells = (f"INDEX({column},{at - top + 2})" for column in (ids, names, *days))
            self.write(at, "id", f'IF({intact}=1,{key_formula(guard)},"#")', key_of(row.id if row else ""))
            self.write(at, "name", key_formula(name), key_of(self.shown_name(row) if row else ""))
            self._write_for_the_wall(at, row, guard, name)
            self._write_identity(at, row)
            self._write_days(at, row, cells)

    def _has_each_date_once(self, sheet: str, tab: SheetExtras) -> str:
        """Nothing would count that was typed in a copy of a day's column. The user's own columns may have dates."""
        right = max(tab.tab_columns.all) + _REACH
        first = round(serial(self.schedule.period.start))
        headings = (cell.value for (row, column), cell in tab.cells.items() if row == HEADER_ROW and column <= right)
        numbers = [serial(value) if isinstance(value, date) else value for value in headings]
        theirs = sum(isinstance(number, int | float) and 0 <= number - first < self.days for number in numbers)
        cells = sheet + area(HEADER_ROW, 0, HEADER_ROW, right)
        return f'COUNTIFS({cells},">={first}",{cells},"<{first + self.days}")<={self.days + theirs}'

    def _write_for_the_wall(self, at: int, row: Row | None, guard: str, name: str) -> None:
        for column, cell, value in (
            ("shown id", guard, row and row.id),
            ("shown name", name, row and self.shown_name(row)),
        ):
            self.write(at, column, f'IFERROR(IF({cell}=0,"{BLANK}",{cell}&""),"{BLANK}")', value or BLANK)
        self._listed += bool(row)
        above = f"{self.own(at - 1, 'listed')}+" if at > 1 else ""
        self.write(at, "listed", above + self.own(at, "active"), self._listed)

    def shown_name(self, row: Row) -> str:
        """What stands in the row's Name cell."""
        return OPEN_LINE if self.schedule.is_open(row) else row.name

    def _write_identity(self, at: int, row: Row | None) -> None:
        people = self.people
        guard, name, issued, active = (self.own(at, key) for key in ("id", "name", "issued", "active"))
        number = people.numbers[row.id] if row else 0
        is_first = f"MATCH({guard},{self.single('id')},0)={at}"  # only an ID's first row counts
        nameless = f"OR({active}=0,{self.own(at, 'nobody')}=1)"
        self.write(at, "unmarked", unmarked_formula(name), unmarked_of(self.shown_name(row) if row else ""))
        self.write(at, "nobody", self._is_nobody(self.own(at, "unmarked")), int(not (row and row.name)))
        name_twice = f"IF({nameless},0,IF(MATCH({name},{self.single('name')},0)<{at},1,0))"
        self.write(at, "issued", f"IFERROR(MATCH({guard},{people.ids},0),0)", number)
        self.write(at, "person", f"IF({nameless},{issued},IFERROR(MATCH({name},{people.names},0),{issued}))", number)
        self.write(at, "active", f'IF({guard}="#",0,IF({is_first},1,0))', int(bool(row)))
        self.write(at, "training", people.training(issued), row.training if row else STANDARD_LENGTH)
        self.write(at, "twice", f'IF({guard}="#",0,IF({is_first},{name_twice},1))', 0)
        if self.schedule.is_named:
            self.write(at, "manned", f"IF({nameless},0,1)", int(bool(row and row.name)))
            self._write_days_manned(at, row)

    def _write_days_manned(self, at: int, row: Row | None) -> None:
        """A stranger is in service throughout. Past days stay with whoever had them at the build."""
        people, manned, issued = self.people, self.own(at, "manned"), self.own(at, "issued")
        known = f"IFERROR(MATCH({self.own(at, 'name')},{people.names},0),0)"
        first = f"{manned}*{people.manned_from(known)}"
        until = f"{manned}*IF({known}=0,{self.days + 1},{people.manned_until(known)})"
        days = self.schedule.days_manned(row) if row else range(0)
        self.write(at, "from", first, days.start)
        self.write(at, "until", until, days.stop)
        if self.schedule.first_open_day:
            first_as_built = f"IF({issued}=0,{self.own(at, 'from')},{people.manned_from(issued)})"
            until_as_built = f"IF({issued}=0,{self.own(at, 'until')},{people.manned_until(issued)})"
            self.write(at, "past from", first_as_built, days.start)
            self.write(at, "past until", until_as_built, days.stop)

    def manned_on(self, day: int, squad: str | None = None) -> str:
        """Further conditions for COUNTIFS, so that it counts people and not open lines."""
        if not self.schedule.is_named or not 0 <= day < self.days:
            return ""
        first, until = ("past from", "past until") if day < self.schedule.first_open_day else ("from", "until")
        return f',{self.single(first, squad)},"<={day}",{self.single(until, squad)},">{day}"'

    def _write_days(self, at: int, row: Row | None, sources: list[str]) -> None:
        active, issued, training = (self.own(at, key) for key in ("active", "issued", "training"))
        for day, source in enumerate(sources):
            code = row.cells[day] if row else ""
            shown = self.schedule.shown(row, day) if row else ""
            self.write_on_day(at, "typed", day, tidied(source), "x" + codes.tidy(shown))
            if self.schedule.codes.on_the_tabs:
                in_times = self._codes.in_times(self.on_day(at, "typed", day))
                self.write_on_day(at, "code", day, in_times, "x" + codes.tidy(code))
            cells = {block: self.on_day(at, block, day) for block in ("code", "length", "start")}
            formulas = self._codes.for_day(day, **cells, active=active, training=training)
            for block, formula, value in zip(Times._fields, formulas, self.times(row, day), strict=True):
                self.write_on_day(at, block, day, formula, value)
        for part in Times._fields:
            eve = self.people.eve(part, f"{active}*{self.with_eve(at)}")
            morrow = self.people.morrow(part, f"{active}*{issued}")
            self.write_on_day(at, part, -1, eve, self.times(row, -1).part(part))
            self.write_on_day(at, part, self.days, morrow, self.times(row, self.days).part(part))

    def unreadable(self) -> Live:
        """How many tabs the formulas cannot read. Their people count as absent."""
        return self.calc.cell(f"{len(self.squads)}-SUM({self.single('intact')})", 0)

    def marked_as_nobody(self) -> Live:
        """Where Staff has no names every line counts, also one on which Vacant has been typed."""
        if self.schedule.is_named:
            return Live("0", 0)
        marked = f'({self.single("name")}<>"#")*{self.single("nobody")}*{self.single("active")}'
        return self.calc.cell(f"SUMPRODUCT({marked})", 0)

    def names_moved(self) -> Live:
        """How many known names stand on other rows than they were built on."""
        return self.calc.cell(f"SUMPRODUCT(({self.single('person')}<>{self.single('issued')})*1)", 0)

    def absences_moved(self) -> Live:
        """How many of those are away on some days, which the flags cannot know until a build takes that along."""
        if not self.schedule.people.by_key:
            return Live("0", 0)
        column = self.calc.region(1)
        for at in range(1, self.last_row + 1):
            person = self.own(at, "person")
            formula = f"IF({person}={self.own(at, 'issued')},0,{self.people.is_sometimes_away(person)})"
            self.calc.formula(at, column, formula, 0)
        return self.calc.cell(f"SUM({self._down(column, None)})", 0)

    def _members(self, squad: str | None) -> Sequence[Row]:
        return self.schedule.rows if squad is None else self.squads[squad]

    def count(self, day: int, squad: str | None, start: int, length: int) -> Live:
        """The rows on one shift."""
        start += day * DAY
        on_the_day = (self.times(row, day) for row in self._members(squad))
        rows = sum(times.start == start and times.length == length for times in on_the_day)
        return Live(
            f"COUNTIFS({self.day('start', day, squad)},{start},{self.day('length', day, squad)},{length})", rows
        )

    def count_words(self, day: int, squad: str | None, words: Sequence[str]) -> Live:
        """The rows with any of these words."""
        cells, active = self.day("code", day, squad), self.single("active", squad)
        formula = "+".join(f'COUNTIFS({cells},"x{word}",{active},1)' for word in words)
        return Live(formula, sum(row.cells[day] in words for row in self._members(squad)))

    def count_shifts(self, day: int, squad: str | None) -> Live:
        """The rows on any shift, open lines included."""
        rows = sum(self.times(row, day).length > 0 for row in self._members(squad))
        return Live(f'COUNTIF({self.day("length", day, squad)},">0")', rows)

    def count_on_post(self, day: int, squad: str) -> Live:
        """The people on any shift."""
        rows = [row for row in self.squads[squad] if day in self.schedule.days_manned(row)]
        people = sum(self.times(row, day).length > 0 for row in rows)
        return Live(f'COUNTIFS({self.day("length", day, squad)},">0"{self.manned_on(day, squad)})', people)
