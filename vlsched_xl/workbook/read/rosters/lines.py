"""Gather a block's rows into lines: one for each person or duty, under the heading of its team."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from ....model.spelling.months import months_in
from ....model.spelling.nobody import is_a_vacancy
from ....model.spelling.values import name_key, text
from ....model.spelling.wording import quoted
from .. import vocabulary as v
from .found import HEADINGS, NO_NAME, TEAM_HEADING, TOTALS, Found
from .names import without_a_remark
from .rows import SEVERAL, Row, Rows
from .skipping import Skipper
from .words import HOURS, TEAM, heads_teams, is_team, role_of

_HOURS = "hours or breaks, beside the duties"


@dataclass
class Line:
    label: str
    team: str
    # Its rows, each with what it holds if that is only starts, ends or hours.
    rows: dict[int, str] = field(default_factory=dict)
    # The same by column, where a day has several.
    column_roles: dict[int, str] = field(default_factory=dict)
    contract: str = ""
    # The roster's codes such as 1 and 2, which are not to be taken for hours.
    number_codes: frozenset[str] = frozenset()


@dataclass(frozen=True)
class ReadBlock:
    rows: Rows
    lines: Sequence[Line]
    # By column.
    dates: Mapping[int, date]
    # False where nothing names its month, and it was taken to go on from the block before.
    has_own_dates: bool


class Liner:
    """`known` are the keys of the labels that have duties anywhere in the file."""

    def __init__(self, rows: Rows, known: set[str], found: Found) -> None:
        self.rows, self.known, self.found = rows, known, found
        self.block, self.view, self.labels = rows.block, rows.block.view, rows.labels
        in_use = [row for row in rows.all if row.entries]
        self._last_named = max((row.number for row in in_use if row.label), default=0)
        self._has_second_rows = any(not row.label and row.number < self._last_named for row in in_use)

    def lines(self, team: str) -> list[Line]:
        """Every other row is reported as skipped. `team` is the one that goes on from the block before."""
        lines: list[Line] = []
        column_roles: dict[int, str] = {}
        team = self._team_in_the_head() or team
        for row, why in Skipper(self.rows, self.known).with_reasons():
            if why == HEADINGS:
                column_roles = self.rows.column_roles(row) or column_roles
            if why == TEAM_HEADING and (team or not lines or self._is_surely_a_team(row)):
                team = text(next(iter(self.view.values(row.number).values()))).rstrip(": ")
            if why == TEAM_HEADING and row.label and row.entries:
                self.found.skip_row(self.view, row.number, f"a heading, so its {quoted(row.entries[0])} is no duty")
            elif why:
                self.found.skip_row(self.view, row.number, why)
            elif lines and self._goes_on(row, lines[-1]):
                self._join(row, lines[-1])
            elif row.label and not self.rows.is_a_second_row(row):
                team = self._in_column(row, self.labels.team) or team
                lines.append(self._line_of(row, team, column_roles))
            else:
                self.found.skip_row(self.view, row.number, TOTALS if row.is_numbers else NO_NAME)
        return lines

    def _team_in_the_head(self) -> str:
        rows = [*reversed(self.block.axis.rows), *self.block.head[-1:]]
        for value in (value for column in self.labels.columns for value in self.view.down(column, rows)):
            if v.heading_words(value) & TEAM and not heads_teams(value) and not months_in(value):
                return "" if v.heading_words(value) & (v.NAME | v.PEOPLE) else text(value)
        return ""

    def _is_surely_a_team(self, row: Row) -> bool:
        first, *others = self.view.rows[row.number].values()
        return is_team(first.value) or any(cell is first for cell in others) or not row.label

    def _goes_on(self, row: Row, line: Line) -> bool:
        if row.number - 1 not in line.rows:
            return False
        if is_a_vacancy(row.label) and not self._is_merged_with_the_row_above(row):
            return False
        if row.label:
            return row.key == name_key(self.labels.of(self.block, min(line.rows))) or self.rows.is_a_second_row(row)
        if self._in_column(row, self.labels.role):
            return True
        is_the_last = row.number > self._last_named and not self._has_second_rows
        is_like_counts = self.rows.holds_hours(row) or (row.is_numbers and len(row.entries) >= SEVERAL)
        return not (is_the_last and is_like_counts)

    def _is_merged_with_the_row_above(self, row: Row) -> bool:
        column = self.labels.columns[0]
        return self.view.cell(row.number, column) is self.view.cell(row.number - 1, column)

    def _line_of(self, row: Row, team: str, column_roles: dict[int, str]) -> Line:
        return Line(
            label=self._without_a_remark(row.label),
            team=team,
            rows={row.number: role_of(self._in_column(row, self.labels.role))},
            column_roles=column_roles,
            contract=self._in_column(row, self.labels.contract),
            number_codes=self.rows.number_codes,
        )

    def _without_a_remark(self, label: str) -> str:
        """`Ann (from Tuesday)` is the Ann of the other weeks, unless she has a row here too."""
        name = without_a_remark(label)
        if name == label or name_key(name) not in self.known or self.labels.are_duties:
            return label
        namesakes = {row.key for row in self.rows.all if name_key(without_a_remark(row.label)) == name_key(name)}
        return name if len(namesakes) == 1 else label

    def _join(self, row: Row, line: Line) -> None:
        role = role_of(self._in_column(row, self.labels.role)) or role_of(row.label)
        if not role and self.rows.holds_hours(row):
            role = HOURS
        line.rows[row.number] = role
        if role == HOURS:
            self.found.skip_row(self.view, row.number, _HOURS)

    def _in_column(self, row: Row, column: int | None) -> str:
        return "" if column is None else self.view.text(row.number, column)
