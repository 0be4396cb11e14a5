"""Helper formulas that turn each squad-tab cell into a length, a start and an end, in minutes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from ...model import codes
from ...model.clock import DAY, HOUR, PERIOD_DAYS, QUARTER, hours
from ...model.report import Report
from ...model.schedule import Row
from ...model.shifts import STANDARD_LENGTH
from ..layout import HEADER_ROW, OPEN_LINE, SPARE_ROWS, SheetExtras, tab_name
from ..sheet import column_letters
from .calc import NEVER, Calc
from .page import BLANK, Live, area, serial, sheet_reference

# The ranges into a tab reach this far past its last row, so that deleting rows never shrinks them too much.
_REACH = 100
_DAYS = range(-1, PERIOD_DAYS + 1)
_SINGLES = ("id", "name", "issued", "active", "training", "hours", "unknown", "rest", "twice", "check")
_TIME_WIDTH, _HOLD_WIDTH = 9, 12


def _token_table(spellings: Sequence[Sequence[str]], prefix: str, width: int, filler: str) -> str:
    """Entries of one width, so that the place where FIND meets a spelling tells its quarter hour.

    Codes are upper-cased first, so none can hold the lower-case x that parts them. FIND has no wildcards.
    """
    entries = ("".join(f"x{prefix}{spelt}" for spelt in names) + "x" * (len(names) == 1) for names in spellings)
    return "".join(entry.ljust(width, filler) for entry in entries) + "x"


def _text(cell: str) -> str:
    """Some engines load an empty cell as 0."""
    return f'IF({cell}=0,"",TRIM({cell}))'


def _key(expression: str) -> str:
    """Text that MATCH takes literally."""
    for wildcard in "*?~":
        expression = f'SUBSTITUTE({expression},"{wildcard}","_")'
    return f'"#"&{expression}'


def _key_of(name: str) -> str:
    return "#" + name.replace("*", "_").replace("?", "_").replace("~", "_")


@dataclass(frozen=True)
class Timeline:
    """One row's helper values for days -1 to 14. A length of -1 marks an unknown code."""

    lengths: tuple[int, ...]
    starts: tuple[int, ...]
    ends: tuple[int, ...]


@cache
def _timeline(days: tuple[str, ...], training_start: int, training: int) -> Timeline:
    found = []
    for day, code in zip(_DAYS, days, strict=True):
        if duty := codes.parse_duty(code):
            found.append((duty.length, day * DAY + duty.start, day * DAY + duty.end))
        elif code == codes.TRAINING:
            found.append((0, day * DAY + training_start, day * DAY + training_start + training))
        else:
            start = codes.TIMES.get(codes.tidy(code).partition("+")[0].partition("-")[0])
            found.append((0 if codes.is_known(code) else -1, NEVER if start is None else day * DAY + start, -NEVER))
    return Timeline(*zip(*found, strict=True))


_NOBODY = Timeline((0,) * len(_DAYS), (NEVER,) * len(_DAYS), (-NEVER,) * len(_DAYS))


class Guards:
    """A helper row for each row of each squad tab, and for the spare rows below it."""

    def __init__(self, calc: Calc, report: Report, tabs: Mapping[str, SheetExtras]) -> None:
        self.calc, self.report, self.settings = calc, report, report.inputs.settings
        self.squads = report.schedule.squads()
        first = calc.region(len(_SINGLES) + 4 * len(_DAYS))
        self._singles = {name: first + offset for offset, name in enumerate(_SINGLES)}
        self._blocks = {
            name: first + len(_SINGLES) + n * len(_DAYS) for n, name in enumerate(("code", "length", "start", "end"))
        }
        self.first_row: dict[str, int] = {}
        self.last_row = 0
        for squad, rows in self.squads.items():
            self.first_row[squad] = self.last_row + 1
            self.last_row += len(rows) + SPARE_ROWS
        self.timelines = {row.id: self._timeline_of(row) for row in report.schedule.rows}
        self._numbers = {row.id: number for number, row in enumerate(report.schedule.rows, 1)}
        self._tab_column = calc.region(2)
        self._write_tables()
        self.shown: dict[str, list[tuple[float | str, str]]] = {}  # each tab row's hours and check
        self.totals = dict.fromkeys(("unknown", "rest"), 0)
        for squad, rows in self.squads.items():
            self._write_squad(squad, rows, tabs[tab_name(squad)])
        # Tabs whose headings are lost, or that have more rows than are watched.
        self.damaged = calc.cell(f"SUM({area(1, self._tab_column + 1, self.last_row, self._tab_column + 1)})", 0)

    def _timeline_of(self, row: Row) -> Timeline:
        coverage = self.report.coverage
        days = (coverage.eve(row.id), *row.cells, coverage.morrow(row.id))
        return _timeline(days, self.settings.training_start, row.training)

    def _write_tables(self) -> None:
        calc, rows = self.calc, self.report.schedule.rows
        self._times, self._holds, self._words = (
            calc.constants([table]).partition(":")[0]
            for table in (
                _token_table(codes.TIME_SPELLINGS, "", _TIME_WIDTH, "y"),
                _token_table(codes.HOLD_SPELLINGS, "+", _HOLD_WIDTH, "x"),
                "".join(f"x{word}" for word in codes.WORDS) + "x",
            )
        )
        self._lengths = calc.constants([m if 0 < m <= codes.LONGEST_SHIFT else -1 for m in range(0, DAY, QUARTER)])
        self._issued = calc.constants([_key_of(row.id) for row in rows])
        self._training = calc.constants([row.training for row in rows])
        lines = [self.timelines[row.id] for row in rows]
        self._outside = {
            (block, day): calc.constants([getattr(line, f"{block}s")[day + 1] for line in lines])
            for block in ("length", "start", "end")
            for day in (_DAYS[0], _DAYS[-1])
        }

    def _span(self, squad: str | None) -> tuple[int, int]:
        if squad is None:
            return 1, self.last_row
        return self.first_row[squad], self.first_row[squad] + len(self.squads[squad]) + SPARE_ROWS - 1

    def single(self, name: str, squad: str | None = None) -> str:
        top, bottom = self._span(squad)
        return area(top, self._singles[name], bottom, self._singles[name])

    def day(self, block: str, day: int, squad: str | None = None) -> str:
        """A block's column for one day: of one squad, or of all."""
        top, bottom = self._span(squad)
        return area(top, self._blocks[block] + day + 1, bottom, self._blocks[block] + day + 1)

    def grid(self, block: str) -> str:
        return area(1, self._blocks[block], self.last_row, self._blocks[block] + len(_DAYS) - 1)

    def _write_squad(self, squad: str, rows: list[Row], tab: SheetExtras) -> None:
        sheet, bottom = sheet_reference(tab_name(squad)), HEADER_ROW + len(rows) + SPARE_ROWS + _REACH
        ids, names, *days = (
            sheet + area(HEADER_ROW, c, bottom, c) for c in (tab.columns.id, tab.columns.name, *tab.columns.days)
        )
        first_date = round(serial(self.report.schedule.start))
        dated = "".join(f",INDEX({cells},1)={first_date + day}" for day, cells in enumerate(days))
        intact = f'IFERROR(IF(AND(TRIM(INDEX({ids},1))="ID"{dated}),1,0),0)'
        column = self._tab_column
        self.calc.formula(self.first_row[squad], column, intact, 1)
        whole = f"${column_letters(column)}${self.first_row[squad] + 1}"
        self.shown[squad] = []
        for offset in range(len(rows) + SPARE_ROWS):
            row = rows[offset] if offset < len(rows) else None
            self._write_row(
                self.first_row[squad] + offset,
                row,
                whole,
                [f"INDEX({cells},{offset + 2})" for cells in (ids, names, *days)],
                squad,
            )
        notes = sum(
            HEADER_ROW < row <= bottom and c == tab.columns.days[0] and not cell.blank
            for (row, c), cell in tab.cells.items()
        )
        unwatched = f'COUNTA({days[0]})-COUNTIF({self.day("code", 0, squad)},"x?*")>{1 + notes}'
        self.calc.formula(self.first_row[squad], column + 1, f"IFERROR(IF(OR({whole}=0,{unwatched}),1,0),1)", 0)

    def _write_row(self, at: int, row: Row | None, whole: str, sources: list[str], squad: str) -> None:
        line = self.timelines[row.id] if row else _NOBODY
        own = {name: f"${column_letters(column)}{at + 1}" for name, column in self._singles.items()}

        def across(block: str, first: int, last: int) -> str:
            left = self._blocks[block] + 1
            return f"{column_letters(left + first)}{at + 1}:{column_letters(left + last)}{at + 1}"

        def write(name: str, formula: str, value: str | float) -> None:
            self.calc.formula(at, self._singles[name], formula, value)

        last, rest = PERIOD_DAYS - 1, self.settings.min_rest
        guard, name, issued, active, training = (own[key] for key in _SINGLES[:5])
        shown_name = (row.name or OPEN_LINE * bool(self.report.inputs.staff)) if row else ""
        write("id", f'IFERROR(IF({whole}=1,{_key(_text(sources[0]))},"#"),"#")', _key_of(row.id if row else ""))
        write("name", f'IFERROR({_key(_text(sources[1]))},"#")', _key_of(shown_name))
        write("issued", f"IFERROR(MATCH({guard},{self._issued},0),0)", self._numbers[row.id] if row else 0)
        anything = f'{issued}+COUNTIF({across("code", 0, last)},"x?*")>0'
        write(
            "active",
            f'IF({guard}="#",0,IF(AND(MATCH({guard},{self.single("id")},0)={at},{anything}),1,0))',
            int(bool(row)),
        )
        write(
            "training",
            f"IF({issued}=0,{STANDARD_LENGTH},INDEX({self._training},{issued}))",
            row.training if row else STANDARD_LENGTH,
        )
        for day in range(PERIOD_DAYS):
            self._write_day(at, day, sources[2 + day], row.cells[day] if row else "", line, own)
        for (block, day), cells in self._outside.items():
            nothing, value = (getattr(source, f"{block}s")[day + 1] for source in (_NOBODY, line))
            self.calc.formula(
                at, self._blocks[block] + day + 1, f"IF({active}*{issued}=0,{nothing},INDEX({cells},{issued}))", value
            )

        starts, ends, working = across("start", 0, last), across("end", 0, last), '">0"'
        paid = sum(end - start for start, end in zip(line.starts[1:-1], line.ends[1:-1], strict=True) if end > 0)
        paid += row.cells.count(codes.HOLIDAY) * row.training if row else 0
        holidays = f'{active}*{training}*COUNTIF({across("code", 0, last)},"x{codes.HOLIDAY}")'
        write(
            "hours",
            f'IF({active}=0,"{BLANK}",(SUMIF({ends},{working})-SUMIF({ends},{working},{starts})+{holidays})/{HOUR})',
            paid / HOUR if row else BLANK,
        )
        unknown = line.lengths[1:-1].count(-1)
        write("unknown", f"COUNTIF({across('length', 0, last)},-1)", unknown)
        tired = sum(start - end < rest for start, end in zip(line.starts[1:], line.ends, strict=False))
        write("rest", f"SUMPRODUCT(({across('start', 0, last + 1)}-{across('end', -1, last)}<{rest})*1)", tired)
        named = (
            f'IF(OR({active}=0,{name}="#",{name}="#{OPEN_LINE}"),0,IF(MATCH({name},{self.single("name")},0)<{at},1,0))'
        )
        write("twice", f'IF({guard}="#",0,IF(MATCH({guard},{self.single("id")},0)<{at},1,{named}))', 0)
        words = "Listed twice", "Unknown code", f"Rest under {hours(rest)} h"
        check = words[1] if unknown else words[2] if tired else BLANK
        write(
            "check",
            f'IF({own["twice"]}>0,"{words[0]}",IF({own["unknown"]}>0,"{words[1]}",IF({own["rest"]}>0,"{words[2]}","{BLANK}")))',
            check,
        )
        self.shown[squad].append((paid / HOUR if row else BLANK, check))
        self.totals["unknown"] += unknown
        self.totals["rest"] += tired

    def _write_day(self, at: int, day: int, source: str, typed: str, line: Timeline, own: Mapping[str, str]) -> None:
        columns = [first + day + 1 for first in self._blocks.values()]
        code, length, start, _ = (f"{column_letters(column)}{at + 1}" for column in columns)
        active, midnight = own["active"], day * DAY
        for character in codes.IGNORED_CHARACTERS:
            source = f'SUBSTITUTE({source},"{character}","")'
        plus, dash = f'FIND("+",{code}&"+")', f'FIND("-",{code}&"-")'

        def time_of(token: str) -> str:
            return f'INT((FIND({token}&"x",{self._times})-1)/{_TIME_WIDTH})*{QUARTER}'

        hold = f'FIND("x"&MID({code},{plus},9)&"x",{self._holds})'
        until = time_of(f'"x"&MID({code},{dash}+1,{plus}-{dash}-1)')
        ranged = f"INDEX({self._lengths},MOD({until}-{start},{DAY})/{QUARTER}+1)"
        shift = f"IF({start}<{midnight + DAY},IFERROR(IF({dash}<{plus},{ranged},{STANDARD_LENGTH})+0*{hold},-1),-1)"
        trains = f'{code}="x{codes.TRAINING}"'
        first = f"IFERROR({midnight}+{time_of(f'LEFT({code},MIN({dash},{plus})-1)')},{NEVER})"
        formulas = (
            f'"x"&IFERROR(UPPER({source}),"?")',
            f'IF({active}=0,0,IF(ISNUMBER(FIND({code}&"x",{self._words})),0,{shift}))',
            f"IF({active}=0,{NEVER},IF({trains},{midnight + self.settings.training_start},{first}))",
            f"IF({length}>0,{start}+{length}+INT(({hold}-1)/{_HOLD_WIDTH})*{QUARTER},IF(AND({active}=1,{trains}),{start}+{own['training']},-{NEVER}))",
        )
        values: tuple[str | int, ...] = (
            "x" + codes.tidy(typed),
            line.lengths[day + 1],
            line.starts[day + 1],
            line.ends[day + 1],
        )
        for column, formula, value in zip(columns, formulas, values, strict=True):
            self.calc.formula(at, column, formula, value)

    def count(self, day: int, squad: str | None, start: int, length: int) -> Live:
        """The people on one shift."""
        rows = self.report.schedule.rows if squad is None else self.squads[squad]
        lines = (self.timelines[row.id] for row in rows)
        people = sum((line.starts[day + 1], line.lengths[day + 1]) == (day * DAY + start, length) for line in lines)
        return Live(
            f"COUNTIFS({self.day('start', day, squad)},{day * DAY + start},{self.day('length', day, squad)},{length})",
            people,
        )

    def count_words(self, day: int, squad: str | None, words: Sequence[str]) -> Live:
        rows = self.report.schedule.rows if squad is None else self.squads[squad]
        each = (
            f'COUNTIFS({self.day("code", day, squad)},"x{word}",{self.single("active", squad)},1)' for word in words
        )
        return Live("+".join(each), sum(row.cells[day] in words for row in rows))

    def count_on_post(self, day: int, squad: str | None) -> Live:
        rows = self.report.schedule.rows if squad is None else self.squads[squad]
        return Live(
            f'COUNTIF({self.day("length", day, squad)},">0")',
            sum(self.timelines[r.id].lengths[day + 1] > 0 for r in rows),
        )
