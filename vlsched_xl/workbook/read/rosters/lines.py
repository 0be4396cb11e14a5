"""Sort a block's rows into the lines of people or duties, and all the rest."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ....model.spelling import Value, name_key, text
from ....model.spelling.day_marks import day_mark
from ....model.spelling.duties import has_times
from ....model.spelling.meanings import word_for
from ....model.spelling.months import months_in
from .. import vocabulary as v
from ..contents import is_count, is_note, mostly
from .blocks import Block
from .found import Found
from .labels import Labels
from .words import (
    HOURS,
    heads_names,
    is_aside,
    is_duty,
    is_legend_title,
    is_lone_time,
    is_short_code,
    is_small_number,
    is_team,
    role_of,
)

HEADINGS, TOTALS, LEGEND, REMARK = "headings", "totals or counts", "the legend", "a title or a remark"
_TEAM, _NO_NAME, _OTHER_TABLE = "a heading, or a name with no duty", "it has no name", "part of another table"
_MOST_IN_A_LEGEND_ROW = 4
_PHONE = re.compile(r"[+(]?[0-9][0-9 ()/-]{6,}")


@dataclass
class Line:
    label: str
    rows: list[int]
    team: str = ""
    # By row, where the label column says what a second row holds.
    roles: dict[int, str] = field(default_factory=dict)


class Sorter:
    """`with_duties` are the keys of the names that have a duty anywhere in the file."""

    def __init__(self, block: Block, labels: Labels, found: Found, with_duties: set[str]) -> None:
        self.block, self.view, self.labels, self.found = block, block.view, labels, found
        self.with_duties = with_duties
        self.entries = {row: list(block.entries(row).values()) for row in block.rows}
        self.label = {row: labels.of(block, row) for row in block.rows}
        named = [row for row in block.rows if self.label[row] and not is_aside(self.label[row])]
        self.codes = Counter(name_key(value) for row in named for value in self.entries[row])
        self.is_in_numbers = sum(self._is_numbers(row) for row in named) >= 0.8 * len(named) > 0
        self.times_listed = Counter(
            name_key(self.label[row]) for row in named if self.label[row] != self.label.get(row - 1)
        )
        # The roles of a day's columns, where a row of headings gives them.
        self.column_roles: dict[int, str] = {}

    def lines(self) -> list[Line]:
        """Every other row is reported as skipped."""
        lines: list[Line] = []
        team = ""
        for row, why in self._reasons():
            above = lines[-1] if lines and lines[-1].rows[-1] == row - 1 else None
            if why:
                self.found.skip_row(self.view, row, why)
                team = self._heading(row) if why == _TEAM and (team or not lines or self._is_team(row)) else team
            elif above and self._goes_on(row, above):
                above.rows.append(row)
                above.roles[row] = self._role(row)
            elif self.label[row]:
                team = self._own_team(row) or team
                lines.append(Line(self.label[row], [row], team, {row: self._role(row)}))
            else:
                self.found.skip_row(self.view, row, TOTALS if self._is_numbers(row) else _NO_NAME)
        return lines

    def _reasons(self) -> Iterator[tuple[int, str]]:
        """Each row, with why it is no line, if it is none. A legend or another table may end the lines."""
        lasting, has_begun = "", False
        for row in self.block.rows:
            why = self._why_not(row, has_begun)
            is_full = len(self.entries[row]) > 2 * _MOST_IN_A_LEGEND_ROW and lasting == LEGEND
            lasting = why if why in (LEGEND, _OTHER_TABLE) and has_begun else "" if is_full else lasting
            has_begun |= not why and bool(self.label[row])
            yield row, lasting or why

    def _why_not(self, row: int, has_begun: bool) -> str:
        label, entries = self.label[row], self.entries[row]
        beside = [value for column, value in self.view.values(row).items() if column in self.block.beside]
        if any(map(is_legend_title, [*beside, *entries[:1]])) and name_key(label) not in self.with_duties:
            return LEGEND
        if self._is_headings(row):
            return HEADINGS
        if self._heads_a_table(row):
            return _OTHER_TABLE if has_begun else HEADINGS
        if not label:
            return self._why_not_without_a_label(row, beside)
        if self._is_a_second_row(row):
            return ""
        if is_aside(label):
            return TOTALS if self._is_numbers(row) else REMARK
        if self._is_numbers(row) and (not self.is_in_numbers or is_duty(label) or name_key(label) in self.codes):
            return TOTALS
        if self._explains_a_code(row):
            return LEGEND
        if is_note(label) and len(entries) < _MOST_IN_A_LEGEND_ROW and name_key(label) not in self.with_duties:
            return REMARK
        return "" if entries or self._is_idle(row) else REMARK if months_in(label) else _TEAM

    def _why_not_without_a_label(self, row: int, beside: Sequence[Value]) -> str:
        entries = self.entries[row]
        if any(map(is_aside, beside)) and not any(map(role_of, beside)):
            return TOTALS if self._is_numbers(row) else REMARK
        if not entries:
            return _TEAM if beside and self._is_team(row) else "" if self._own_role(row) else REMARK
        if all(map(months_in, entries)) and not self.labels.are_duties:
            return REMARK
        if len(set(entries)) == 1 and self.codes[name_key(entries[0])] == 0 and not has_times(entries[0]):
            return REMARK if is_note(entries[0]) else _TEAM if is_team(entries[0]) else ""
        return ""

    def _is_numbers(self, row: int) -> bool:
        return bool(self.entries[row]) and all(map(is_small_number, self.entries[row]))

    def _is_headings(self, row: int) -> bool:
        """Weekdays once more, or the parts of each day."""
        entries = self.block.entries(row)
        roles = {column: role_of(value) for column, value in entries.items()}
        if len(set(roles.values()) - {""}) > 1 and mostly(list(roles.values()), bool):
            self.column_roles |= roles
            return True
        is_unnamed = not self.label[row] or is_aside(self.label[row]) or heads_names(self.label[row])
        if (
            len(self.block.day_columns) > len(set(self.block.marks.values()))
            and is_unnamed
            and row == self.block.rows[0]
        ):
            return True
        above = [self.view.values(at) for at in self.block.axis.rows]
        return bool(entries) and any(all(other.get(at) == value for at, value in entries.items()) for other in above)

    def _heads_a_table(self, row: int) -> bool:
        label = self.label[row]
        is_a_heading = v.heading_words(label) <= v.NAME | v.GIVEN_NAME | v.FAMILY_NAME | v.PEOPLE | v.SHIFT | v.ID
        if not label or not is_a_heading or not v.heading_words(label):
            return False
        entries = self.entries[row]
        are_headings = all(self.codes[name_key(value)] == 1 and not has_times(value) for value in entries)
        return bool(entries) and (are_headings or (all(map(day_mark, entries)) and row == self.block.rows[0]))

    def _explains_a_code(self, row: int) -> bool:
        label, entries = self.label[row], self.entries[row]
        tells = any(has_times(value) or is_lone_time(value) for value in entries)
        if self.labels.are_duties:
            return tells and mostly(entries, lambda value: is_duty(value) or is_short_code(value))
        if "=" in label or (has_times(label) and not entries):
            return True
        if len(entries) > _MOST_IN_A_LEGEND_ROW and not any(map(_is_a_phrase, entries)):
            return False
        if name_key(label) in self.codes and entries:
            return tells or any(word_for(value) or _is_a_phrase(value) for value in entries)
        is_apart = row - 1 not in self.view.rows or row == self.block.rows[-1]
        return (tells and is_duty(label)) or (bool(entries) and bool(word_for(label)) and is_apart)

    def _is_idle(self, row: int) -> bool:
        """Whether a row with no duty is a person's all the same."""
        label = self.label[row]
        if self.labels.are_duties or name_key(label) in self.with_duties:
            return True
        own = self.view.cell(row, self.labels.columns[0])
        others = [cell for at, cell in self.view.rows[row].items() if at not in self.labels.columns and cell is not own]
        return any(is_count(cell.value) or not is_team(label) for cell in others) and not is_team(label)

    def _is_a_second_row(self, row: int) -> bool:
        """One that is labelled, as by Hours or a telephone number, under each name."""
        label = self.label[row]
        if self.labels.are_duties or not self.label.get(row - 1) or is_duty(label):
            return False
        repeats = sum(name_key(other) == name_key(label) for other in self.label.values())
        is_under_each = self.times_listed[name_key(label)] > 2 or (repeats > 1 and is_aside(label))
        is_a_part = (repeats > 1 and bool(role_of(label))) or bool(_PHONE.fullmatch(label))
        is_a_total = bool(v.heading_words(label) & v.TOTAL) and 3 * repeats < len(self.label)
        return (is_under_each or is_a_part) and not is_a_total and not _PHONE.fullmatch(self.label[row - 1])

    def _goes_on(self, row: int, above: Line) -> bool:
        if self.label[row]:
            return name_key(self.label[row]) == name_key(above.label) or self._is_a_second_row(row)
        is_last = not any(self.entries[later] for later in self.block.rows if later > row and self.label[later])
        has_second_rows = any(
            not self.label[other] and self.entries[other] for other in self.block.rows if other < above.rows[0]
        )
        return not (self._is_numbers(row) and is_last and not has_second_rows)

    def _own_role(self, row: int) -> str:
        return role_of(self.view.cell(row, self.labels.role).value) if self.labels.role is not None else ""

    def _role(self, row: int) -> str:
        is_second = not self.label[row] or self._is_a_second_row(row)
        if role := self._own_role(row) or (role_of(self.label[row]) if is_second else ""):
            return role
        return HOURS if is_second and self._is_numbers(row) else ""

    def _own_team(self, row: int) -> str:
        return "" if self.labels.team is None else self.view.text(row, self.labels.team)

    def _heading(self, row: int) -> str:
        return text(next(iter(self.view.values(row).values()))).rstrip(": ")

    def _is_team(self, row: int) -> bool:
        cells = list(self.view.rows[row].values())
        is_merged = len(cells) > 1 and cells[0] is cells[1]
        return is_team(cells[0].value) or is_merged or bool(self._own_team(row))


def _is_a_phrase(value: Value) -> bool:
    """Words that describe a code, and are none."""
    return isinstance(value, str) and is_duty(value) and not has_times(value) and not is_short_code(value)
