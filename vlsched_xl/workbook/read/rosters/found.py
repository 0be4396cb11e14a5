"""What has been read from a sheet: everyone's cells, and an account of the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from ....model.errors import Problem
from ....model.spelling.nobody import is_a_vacancy
from ....model.spelling.values import Value, name_key
from ....model.spelling.wording import quoted
from ....model.typed.cells import AND
from ...parts import Position
from ...sheet import Sheet, column_letters
from .view import View

# Why a row or a column is skipped.
HEADINGS, TOTALS, LEGEND, REMARK = "headings", "totals or counts", "the legend", "a title or a remark"
TEAM_HEADING, OTHER_TABLE = "a heading, or a name with no duty", "part of another table"
NO_NAME, NO_DATE = "it has no name", "it has no date"


class Typed(NamedTuple):
    text: str
    where: str


@dataclass(frozen=True)
class NameColumn:
    """Where the names of one table were taken from."""

    # One for each row, so a name may come twice.
    names: Sequence[Typed]
    heading: str = ""
    # A heading such as Name that has nothing under it.
    unused: Typed | None = None
    # True where they stand after the days, as totals do.
    comes_last: bool = False
    is_of_a_list: bool = False


@dataclass
class FoundLine:
    # Empty for duties that nobody has.
    name: str
    team: str = ""
    days: dict[date, Typed] = field(default_factory=dict)
    # Those on which the line stands in the roster, be its cell blank or not.
    dates: set[date] = field(default_factory=set)
    # Their hours a week, if the roster gives a contract that can be those.
    contract: float | None = None


@dataclass
class Found:
    sheet: Sheet
    layout: str = ""
    people: dict[str, FoundLine] = field(default_factory=dict)
    open_lines: list[FoundLine] = field(default_factory=list)
    dates: set[date] = field(default_factory=set)
    # By whether it is a column of the sheet, and its number.
    _skipped: dict[tuple[bool, int], str] = field(default_factory=dict)
    # The cells that hold names, dates or more of the same table, and those of people's days. None is a legend.
    labels: set[Position] = field(default_factory=set)
    day_cells: set[Position] = field(default_factory=set)
    # Codes, each with the times that stand beside it in the roster itself.
    explained: list[tuple[str, Typed]] = field(default_factory=list)
    name_columns: list[NameColumn] = field(default_factory=list)
    # Two entries for one person and date. They are reported only if the rest is plausible, as they may be its symptom.
    clashes: list[Problem] = field(default_factory=list)
    # Cells that are struck through, and have another duty under them.
    replaced: set[Position] = field(default_factory=set)

    @property
    def lines(self) -> list[FoundLine]:
        return [*self.people.values(), *self.open_lines]

    @property
    def skipped(self) -> list[str]:
        """A line for each row of the sheet, and then for each column."""
        return [line for _, line in sorted(self._skipped.items())]

    def person(self, name: str, team: str = "") -> FoundLine:
        """Their line, which is added if it is new."""
        line = self.people.setdefault(name_key(name), FoundLine(name))
        line.team = line.team or team
        return line

    def assign(self, name: str, on: date, duty: Typed, team: str = "") -> None:
        """Add a duty to whatever else they have that day."""
        if name and not is_a_vacancy(name):
            days = self.person(name, team).days
            entries = [*days[on].text.split(AND), duty.text] if on in days else [duty.text]
            days[on] = duty._replace(text=AND.join(dict.fromkeys(entries)))
            return
        if all(on in line.days for line in self.open_lines):
            self.open_lines.append(FoundLine(""))
        next(line for line in self.open_lines if on not in line.days).days[on] = duty

    def skip_row(self, view: View, row: int, why: str) -> None:
        self._skip(view.is_turned, row, next(iter(view.values(row).values())), why)

    def skip_column(self, view: View, column: int, rows: list[int], why: str) -> None:
        """It goes by its heading, or else by its first cell in these rows."""
        first, above = view.down(column, rows)[0], view.cell(rows[0] - 1, column)
        shown = first if isinstance(first, str) or above.blank else above.value
        self._skip(not view.is_turned, column, shown, why)

    def _skip(self, is_a_column: bool, number: int, first: Value, why: str) -> None:
        line = f"column {column_letters(number)}" if is_a_column else f"row {number + 1}"
        shown = quoted(first.date() if isinstance(first, datetime) else first)
        self._skipped[is_a_column, number] = f"{self.sheet.name}, {line} ({shown}): {why}"
