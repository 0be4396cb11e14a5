"""A row of helper formulas for each row of each squad tab, and for the spare rows below it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model import codes
from ...model.clock import DAY, HOUR, PERIOD_DAYS, hours
from ...model.report import Report
from ...model.schedule import Row
from ...model.shifts import STANDARD_LENGTH
from ...model.spelling import name_key
from ..layout import HEADER_ROW, OPEN_LINE, SPARE_ROWS, SheetExtras, tab_name
from ..sheet import address
from .calc import Calc
from .calc_codes import DAYS, NOBODY, CodeFormulas, timeline
from .page import BLANK, Live, area, fixed, serial, sheet_reference

# The ranges into a tab reach this far past its last row, so that deleting rows never shrinks them too much.
_REACH = 100
# Columns. "issued" is the ID's place among those built, or 0; "active" is 1 if the row counts.
_SINGLES = (
    "intact",
    "damaged",
    "id",
    "name",
    "issued",
    "active",
    "training",
    "hours",
    "unknown",
    "rest",
    "twice",
    "check",
)
# Blocks of a column for each day.
_BLOCKS = ("code", "length", "start", "end")
_WILDCARDS = "*?~"
_LAST = PERIOD_DAYS - 1


class Tally(NamedTuple):
    """What a row's formulas give now."""

    hours: float | str
    unknown: int
    rest: int
    check: str


def _key(cell: str) -> str:
    """A formula for text that MATCH takes literally. Some engines load an empty cell as 0."""
    text = f'IF({cell}=0,"",TRIM({cell}))'
    for wildcard in _WILDCARDS:
        text = f'SUBSTITUTE({text},"{wildcard}","_")'
    return f'IFERROR("#"&{text},"#")'


def _key_of(name: str) -> str:
    return "#" + "".join("_" if letter in _WILDCARDS else letter for letter in name)


class Guards:
    def __init__(self, calc: Calc, report: Report, tabs: Mapping[str, SheetExtras]) -> None:
        self.calc, self.report, self.settings = calc, report, report.inputs.settings
        self.squads, rows, coverage = report.schedule.squads(), report.schedule.rows, report.coverage
        self._singles = {name: column for column, name in enumerate(_SINGLES, calc.region(len(_SINGLES)))}
        self._blocks = {name: calc.region(len(DAYS)) for name in _BLOCKS}
        self.first_row: dict[str, int] = {}
        self.last_row = 0
        for squad, members in self.squads.items():
            self.first_row[squad] = self.last_row + 1
            self.last_row += len(members) + SPARE_ROWS

        days = {row.id: (coverage.eve(row.id), *row.cells, coverage.morrow(row.id)) for row in rows}
        self.timelines = {row.id: timeline(days[row.id], self.settings.training_start, row.training) for row in rows}
        self._codes = CodeFormulas(calc, self.settings.training_start)
        self._numbers = {row.id: number for number, row in enumerate(rows, 1)}
        self._issued = calc.constants([_key_of(row.id) for row in rows])
        self._training = calc.constants([row.training for row in rows])
        self._outside = {
            (block, day): calc.constants([self.timelines[row.id].on(day)[block] for row in rows])
            for block in _BLOCKS[1:]
            for day in (DAYS[0], DAYS[-1])
        }
        self.tallies = {squad: self._write_squad(squad, tabs[tab_name(squad)]) for squad in self.squads}

    def _down(self, column: int, squad: str | None) -> str:
        if squad is None:
            return area(1, column, self.last_row, column)
        top = self.first_row[squad]
        return area(top, column, top + len(self.squads[squad]) + SPARE_ROWS - 1, column)

    def single(self, name: str, squad: str | None = None) -> str:
        """A column's range: for one squad, or for all."""
        return self._down(self._singles[name], squad)

    def day(self, block: str, day: int, squad: str | None = None) -> str:
        return self._down(self._blocks[block] + day + 1, squad)

    def grid(self, block: str) -> str:
        return area(1, self._blocks[block], self.last_row, self._blocks[block] + len(DAYS) - 1)

    def _own(self, at: int, name: str) -> str:
        return address((at, self._singles[name]))

    def _across(self, at: int, block: str, first: int = 0, last: int = _LAST) -> str:
        return f"{address((at, self._blocks[block] + first + 1))}:{address((at, self._blocks[block] + last + 1))}"

    def _write(self, at: int, name: str, formula: str, value: str | float) -> None:
        self.calc.formula(at, self._singles[name], formula, value)

    def _write_squad(self, squad: str, tab: SheetExtras) -> list[Tally]:
        """A tab is damaged if its headings are lost, or if it has more rows than are watched."""
        rows, top, columns = self.squads[squad], self.first_row[squad], tab.columns
        sheet, bottom = sheet_reference(tab_name(squad)), HEADER_ROW + len(rows) + SPARE_ROWS + _REACH
        ids, names, *days = (sheet + area(HEADER_ROW, c, bottom, c) for c in (columns.id, columns.name, *columns.days))
        first_date, intact = round(serial(self.report.schedule.start)), fixed(top, self._singles["intact"])
        # These refer to the heading cells alone. Through the ranges, every edit would recalculate every row.
        dated = "".join(f",{sheet}{fixed(HEADER_ROW, c)}={first_date + day}" for day, c in enumerate(columns.days))
        self._write(
            top, "intact", f'IFERROR(IF(AND(TRIM({sheet}{fixed(HEADER_ROW, columns.id)})="ID"{dated}),1,0),0)', 1
        )
        notes = sum(
            not cell.blank for (r, c), cell in tab.cells.items() if c == columns.days[0] and HEADER_ROW < r <= bottom
        )
        unwatched = f'COUNTA({days[0]})-COUNTIF({self.day("code", 0, squad)},"x?*")>{1 + notes}'
        self._write(top, "damaged", f"IFERROR(IF(OR({intact}=0,{unwatched}),1,0),1)", 0)

        tallies = []
        for offset, row in enumerate([*rows, *[None] * SPARE_ROWS]):
            guard, name, *cells = (f"INDEX({column},{offset + 2})" for column in (ids, names, *days))
            self._write_identity(top + offset, row, f'IF({intact}=1,{_key(guard)},"#")', _key(name))
            self._write_days(top + offset, row, cells)
            tallies.append(self._write_tally(top + offset, row))
        return tallies

    def _write_identity(self, at: int, row: Row | None, id_key: str, name_key: str) -> None:
        guard, name, issued, active = (self._own(at, key) for key in ("id", "name", "issued", "active"))
        self._write(at, "id", id_key, _key_of(row.id if row else ""))
        self._write(
            at, "name", name_key, _key_of(row.name or OPEN_LINE * bool(self.report.inputs.staff)) if row else "#"
        )
        self._write(at, "issued", f"IFERROR(MATCH({guard},{self._issued},0),0)", self._numbers[row.id] if row else 0)
        first = f"MATCH({guard},{self.single('id')},0)={at}"  # only an ID's first row counts
        self._write(at, "active", f'IF({guard}="#",0,IF({first},1,0))', int(bool(row)))
        training = f"IF({issued}=0,{STANDARD_LENGTH},INDEX({self._training},{issued}))"
        self._write(at, "training", training, row.training if row else STANDARD_LENGTH)
        nameless = f'OR({active}=0,{name}="#",{name}="#{OPEN_LINE}")'
        name_twice = f"IF({nameless},0,IF(MATCH({name},{self.single('name')},0)<{at},1,0))"
        self._write(at, "twice", f'IF({guard}="#",0,IF({first},{name_twice},1))', 0)

    def _write_days(self, at: int, row: Row | None, sources: list[str]) -> None:
        line = self.timelines[row.id] if row else NOBODY
        active, issued, training = (self._own(at, key) for key in ("active", "issued", "training"))
        for day, source in enumerate(sources):
            columns = [first + day + 1 for first in self._blocks.values()]
            formulas = self._codes.for_day(day, source, [address((at, column)) for column in columns], active, training)
            values: list[str | int] = ["x" + codes.tidy(row.cells[day] if row else ""), *line.on(day).values()]
            for column, formula, value in zip(columns, formulas, values, strict=True):
                self.calc.formula(at, column, formula, value)
        for (block, day), cells in self._outside.items():
            formula = f"IF({active}*{issued}=0,{NOBODY.on(day)[block]},INDEX({cells},{issued}))"
            self.calc.formula(at, self._blocks[block] + day + 1, formula, line.on(day)[block])

    def _write_tally(self, at: int, row: Row | None) -> Tally:
        line, rest = self.timelines[row.id] if row else NOBODY, self.settings.min_rest
        minutes = sum(end - start for start, end in zip(line.starts[1:-1], line.ends[1:-1], strict=True) if end > 0)
        unknown = line.lengths[1:-1].count(-1)
        tired = sum(start - end < rest for start, end in zip(line.starts[1:], line.ends, strict=False))
        warnings = {"twice": "Listed twice", "unknown": "Unknown code", "rest": f"Rest under {hours(rest)} h"}
        tally = Tally(
            (minutes + row.cells.count(codes.HOLIDAY) * row.training) / HOUR if row else BLANK,
            unknown,
            tired,
            warnings["unknown"] if unknown else warnings["rest"] if tired else BLANK,
        )

        starts, ends = self._across(at, "start"), self._across(at, "end")
        holidays = f'{self._own(at, "training")}*COUNTIF({self._across(at, "code")},"x{codes.HOLIDAY}")'
        paid = f'(SUMIF({ends},">0")-SUMIF({ends},">0",{starts})+{holidays})/{HOUR}'
        self._write(at, "hours", f'IF({self._own(at, "active")}=0,"{BLANK}",{paid})', tally.hours)
        is_note = f'{self._own(at, "issued")}+COUNTIF({self._across(at, "code")},"x?*")=0'
        self._write(at, "unknown", f"IF({is_note},0,COUNTIF({self._across(at, 'length')},-1))", unknown)
        rests = f"{self._across(at, 'start', 0, _LAST + 1)}-{self._across(at, 'end', -1)}"
        self._write(at, "rest", f"SUMPRODUCT(({rests}<{rest})*1)", tired)
        check = "".join(f'IF({self._own(at, name)}>0,"{words}",' for name, words in warnings.items())
        self._write(at, "check", f'{check}"{BLANK}"{")" * len(warnings)}', tally.check)
        return tally

    def leave_moved(self) -> Live:
        """Above 0 once someone with leave booked by name is on another line: the build must move the leave."""
        inputs, ids = self.report.inputs, {name_key(row.name): row.id for row in self.report.schedule.rows}
        booked = (leave for leave in inputs.leave if leave.first <= inputs.dates[-1] and leave.last >= inputs.start)
        people = {name_key(leave.person): leave.person for leave in booked}
        names = self.calc.constants([_key_of(name) for name in people.values()])
        lines = self.calc.constants([_key_of(ids.get(key, "")) for key in people])
        column = self.calc.region(1)
        for number, key in enumerate(people, 1):
            named = f"{self.single('name')},INDEX({names},{number})"
            there = f"COUNTIFS({named},{self.single('id')},INDEX({lines},{number}))"
            self.calc.formula(number, column, f"COUNTIF({named})-2*{there}+{int(key in ids)}", 0)
        return self.calc.cell(f"SUM({area(1, column, max(len(people), 1), column)})", 0)

    def _members(self, squad: str | None) -> Sequence[Row]:
        return self.report.schedule.rows if squad is None else self.squads[squad]

    def count(self, day: int, squad: str | None, start: int, length: int) -> Live:
        """The people on one shift."""
        start += day * DAY
        lines = (self.timelines[row.id] for row in self._members(squad))
        people = sum((line.starts[day + 1], line.lengths[day + 1]) == (start, length) for line in lines)
        return Live(
            f"COUNTIFS({self.day('start', day, squad)},{start},{self.day('length', day, squad)},{length})", people
        )

    def count_words(self, day: int, squad: str | None, words: Sequence[str]) -> Live:
        cells, active = self.day("code", day, squad), self.single("active", squad)
        formula = "+".join(f'COUNTIFS({cells},"x{word}",{active},1)' for word in words)
        return Live(formula, sum(row.cells[day] in words for row in self._members(squad)))

    def count_on_post(self, day: int, squad: str | None) -> Live:
        people = sum(self.timelines[row.id].lengths[day + 1] > 0 for row in self._members(squad))
        return Live(f'COUNTIF({self.day("length", day, squad)},">0")', people)
