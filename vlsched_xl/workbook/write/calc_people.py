"""What the formulas look up about a person: their days before the period, their service, and their line's next days.

It is a table of constants. Its first entry is for nobody, then come the rows as built, and then the people without one.
"""

from collections.abc import Callable, Mapping, Sequence

from ...model.codes import is_absence, is_duty
from ...model.edits.bookings import names_with_leave
from ...model.report import Report
from ...model.row import Entry, Row, days_off
from ...model.settings import Settings
from ...model.spelling import nobody
from ...model.spelling.values import Value
from .calc import Calc
from .calc_codes import Times, times_of

# MATCH would take these for wildcards, so each gets a stand-in that no name has.
_WILDCARDS = {"*": "{1}", "?": "{2}", "~": "{3}"}
_UNSEEN = {"\xa0": " ", "\u200b": ""}
WORKED, FREE = "w", "o"


def key_formula(cell: str) -> str:
    """A formula for text that MATCH takes literally. Some engines load an empty cell as 0."""
    text = _substituted(f'IF({cell}=0,"",{cell})', _UNSEEN | _WILDCARDS)
    return f'IFERROR("#"&TRIM({text}),"#")'


def _substituted(text: str, by: Mapping[str, str]) -> str:
    for old, new in by.items():
        text = f'SUBSTITUTE({text},"{old}","{new}")'
    return text


def key_of(name: str) -> str:
    """What `key_formula` gives for this text."""
    return "#" + "".join(_WILDCARDS.get(letter, letter) for letter in name)


def unmarked_formula(key: str) -> str:
    """The first step of `is_nobody`, for the cell with a name's key. A space before it keeps it from being empty."""
    marks = [_WILDCARDS.get(mark, mark) for mark in nobody.MARKS]
    return f'" "&TRIM({_substituted(f"LOWER({key})", dict.fromkeys(marks, " "))})'


def unmarked_of(name: str) -> str:
    """What `unmarked_formula` gives for this name."""
    return " " + nobody.unmarked(name.replace("~", _WILDCARDS["~"]))


def nobody_formula(calc: Calc) -> Callable[[str], str]:
    """Gives the other steps, for the cell with the first. A blank name is nobody too."""
    first_words, wholes = (calc.constant(f"|{'|'.join(words)}|") for words in (nobody.FIRST_WORDS, nobody.WHOLE_NAMES))

    def formula(unmarked: str) -> str:
        words = f"TRIM({_substituted(unmarked, dict.fromkeys(nobody.DIGITS, ' '))})"
        begins = f'ISNUMBER(FIND("|"&TRIM(LEFT(SUBSTITUTE({words}," ",REPT(" ",20)),20))&"|",{first_words}))'
        tests = [f'{unmarked}=" "', f'{unmarked}=" 0"', begins, f'ISNUMBER(FIND("|"&{words}&"|",{wholes}))']
        tests += [f'ISNUMBER(FIND(" {word} ",{unmarked}&" "))' for word in nobody.ANY_WORDS]
        return f"IF(OR({','.join(tests)}),1,0)"

    return formula


def worked_days(codes: Sequence[str]) -> str:
    """A letter for each day, by which runs of work can be found as text."""
    return "".join(WORKED if is_duty(code) else FREE for code in codes)


class PeopleTable:
    def __init__(self, calc: Calc, report: Report) -> None:
        self.calc = calc
        self.schedule = schedule = report.schedule
        self.settings = report.live_rules
        self.first_open = schedule.first_open_day
        self._with_leave = names_with_leave(schedule, report.inputs.leave)
        on_rows = {row.key for row in schedule.rows}
        empty = days_off(schedule.period.days)
        without_a_row = [person for key, person in schedule.people.by_key.items() if key not in on_rows]
        entries = [*schedule.rows, *(Row("", "", person.name, empty) for person in without_a_row)]
        self.nobody = Row("", "", "", empty)
        self.everyone = [self.nobody, *entries]
        self.most_days = max(self.settings_of(row).max_days_in_a_row for row in self.everyone)
        self._columns: dict[str, str] = {}

        self.numbers = {row.id: number for number, row in enumerate(schedule.rows, 1)}
        self.ids = calc.constants([key_of(row.id) for row in schedule.rows])
        self.names = calc.constants([key_of(row.name) if row.name else "-" for row in entries])

    def settings_of(self, row: Row) -> Settings:
        """With the person's own values."""
        return self.schedule.people.named(row.name).terms.applied_to(self.settings)

    def look_up(self, column: str, value_of: Callable[[Row], Value], number: str) -> str:
        """A formula for the value of the entry with this number. The column is written when it is first asked for."""
        if column not in self._columns:
            self._columns[column] = self.calc.constants([value_of(row) for row in self.everyone])
        return f"INDEX({self._columns[column]},{number}+1)"

    def _before(self, row: Row, days: int) -> list[str]:
        entries = (*[Entry()] * days, *self.schedule.history.of(row))
        return [entry.cell for entry in entries[-days:]]

    def _times(self, row: Row, code: str, day: int) -> Times:
        return times_of(code, day, self.settings.training_start, row.training)

    def training(self, number: str) -> str:
        """The minutes in a training day."""
        return self.look_up("training", lambda row: row.training, number)

    def eve(self, part: str, number: str) -> str:
        """The length, start or end of the duty on the day before the period."""

        def value(row: Row) -> int:
            return self._times(row, self._before(row, 1)[0], -1).part(part)

        return self.look_up(f"eve {part}", value, number)

    def morrow(self, part: str, number: str) -> str:
        """The same for the day after it."""

        def value(row: Row) -> int:
            return self._times(row, self.schedule.onward(row, 1)[0], self.schedule.period.days).part(part)

        return self.look_up(f"morrow {part}", value, number)

    def last_past_end(self, number: str) -> str:
        """When the duty ended on the last day that was past at the build."""
        day = self.first_open - 1
        return self.look_up("last end", lambda row: self._times(row, row.cells[day], day).end, number)

    def worked_before(self, row: Row) -> str:
        """As many days before the period as anyone may work in a row."""
        return worked_days(self._before(row, self.most_days))

    def worked_after(self, row: Row) -> str:
        """As many days after it."""
        return worked_days(self.schedule.onward(row, self.most_days))

    def past_days(self, number: str) -> str:
        """`worked_before`, and then the period's days that were past at the build."""
        return self.look_up(
            "past", lambda row: self.worked_before(row) + worked_days(row.cells[: self.first_open]), number
        )

    def next_days(self, number: str) -> str:
        """`worked_after`."""
        return self.look_up("next", self.worked_after, number)

    def manned_from(self, number: str) -> str:
        """The first day on which a duty in the row is somebody's."""
        return self.look_up("from", lambda row: self.schedule.days_manned(row).start, number)

    def manned_until(self, number: str) -> str:
        """The day after the last."""
        return self.look_up("until", lambda row: self.schedule.days_manned(row).stop, number)

    def is_sometimes_away(self, number: str) -> str:
        """1 for someone whose absences or dates of service a build must take along to another row."""

        def value(row: Row) -> int:
            in_part = len(self.schedule.days_in_service(row)) < self.schedule.period.days
            absent = any(map(is_absence, row.cells[self.first_open :]))
            return int(bool(row.name) and (in_part or absent or row.key in self._with_leave))

        return self.look_up("away", value, number)
