"""Tell the rows of a block that belong to a person or a duty from headings, totals, remarks and the legend."""

import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ....model.spelling import Value, name_key
from ....model.spelling.day_marks import day_mark
from ....model.spelling.duties import has_times
from ....model.spelling.meanings import is_nobody, word_for
from ....model.spelling.months import months_in
from .. import vocabulary as v
from ..contents import is_note, mostly
from .blocks import Block
from .found import HEADINGS, LEGEND, OTHER_TABLE, REMARK, TEAM_HEADING, TOTALS
from .labels import Labels
from .words import (
    END,
    START,
    heads_names,
    is_aside,
    is_duty,
    is_legend_title,
    is_like_an_entry,
    is_lone_time,
    is_short_code,
    is_small_number,
    is_team,
    is_weekday,
    role_of,
)

# So many cells, or rows, are no chance.
_SEVERAL = 3
_MOST_IN_A_LEGEND_ROW = 4
_NEARLY_ALL = 0.8
_PHONE = re.compile(r"[+(]?[0-9][0-9 ()/-]{6,}")
_CODE_AND_COLON = re.compile(r"\w{1,4} ?: \w")
_FOOTER = "it stands apart, and is unlike the roster"
_OF_A_TABLE = v.NAME | v.GIVEN_NAME | v.FAMILY_NAME | v.PEOPLE | v.SHIFT | v.ID


@dataclass(frozen=True)
class Row:
    number: int
    label: str
    # Its cells among the days, and those before them.
    entries: Sequence[Value]
    beside: Sequence[Value]

    @property
    def key(self) -> str:
        return name_key(self.label)

    @property
    def is_numbers(self) -> bool:
        return bool(self.entries) and all(map(is_small_number, self.entries))


class Rows:
    """`known` are the keys of the labels that have duties anywhere in the file."""

    def __init__(self, block: Block, labels: Labels, known: set[str]) -> None:
        self.block, self.labels, self.known = block, labels, known
        self.all = [self._row(number) for number in block.rows]
        named = [row for row in self.all if row.label and row.entries and not is_aside(row.label)]
        self._is_in_numbers = sum(row.is_numbers for row in named) >= _NEARLY_ALL * len(named)
        worded = [row for row in named if self._is_in_numbers or not row.is_numbers]
        self._codes = Counter(name_key(value) for row in worded for value in row.entries)
        self._is_in_times = mostly([value for row in worded for value in row.entries], _tells_times)
        self._under_others = Counter(
            row.key for above, row in pairwise(self.all) if above.label and above.key != row.key
        )

    def _row(self, number: int) -> Row:
        beside = [value for column, value in self.block.view.values(number).items() if column in self.block.beside]
        return Row(number, self.labels.of(self.block, number), list(self.block.entries(number).values()), beside)

    def with_reasons(self) -> Iterator[tuple[Row, str]]:
        """Each with why it is skipped, if it is. A legend or another table goes on until the roster does."""
        table, has_begun, footer = "", False, self._footer()
        for row in self.all:
            if self._heads_a_legend(row, has_begun) and not self._is_of_the_roster(row):
                table = LEGEND
            elif self._heads_a_table(row) and has_begun:
                table = OTHER_TABLE
            elif self._is_of_the_roster(row) and not row.is_numbers and row.key not in self._codes:
                table = ""
            why = table or self._why_not(row) or (_FOOTER if row.number >= footer else "")
            has_begun |= bool(row.label) and not why
            yield row, why

    def is_a_second_row(self, row: Row) -> bool:
        """One that is labelled, as by Hours or a telephone number, under each name."""
        if self.labels.are_duties or is_duty(row.label) or row.number - 1 not in self.block.view.rows:
            return False
        repeats = self._under_others[row.key]
        if v.heading_words(row.label) & v.TOTAL:
            return _SEVERAL * repeats >= len(self.all) and repeats > 1
        is_a_part = is_aside(row.label) or bool(role_of(row.label))
        above = self.labels.of(self.block, row.number - 1)
        is_a_phone = bool(_PHONE.fullmatch(row.label)) and not _PHONE.fullmatch(above)
        return repeats >= _SEVERAL or (repeats > 1 and is_a_part) or is_a_phone

    def column_roles(self, row: Row) -> dict[int, str]:
        """By column, if the row heads the parts of each day, such as In and Out."""
        roles = {column: role_of(value) for column, value in self.block.entries(row.number).items()}
        return roles if len(set(roles.values()) - {""}) > 1 and mostly(list(roles.values()), bool) else {}

    def _is_of_the_roster(self, row: Row) -> bool:
        usual = sum(self._codes[name_key(value)] >= _SEVERAL for value in row.entries)
        return usual >= max(_SEVERAL, _NEARLY_ALL * len(row.entries))

    def _why_not(self, row: Row) -> str:
        if self._is_headings(row) or self._heads_a_table(row):
            return HEADINGS
        if not row.label:
            return self._why_not_without_a_label(row)
        if self.is_a_second_row(row) or is_nobody(row.label) or self._repeats_the_name(row):
            return ""
        has_only_times = role_of(row.label) and all(map(is_lone_time, row.entries))
        if is_aside(row.label) or has_only_times or self._names_others(row):
            return TOTALS if row.is_numbers else REMARK
        if row.is_numbers and self._counts_others(row):
            return TOTALS
        if self._explains_a_code(row):
            return LEGEND
        if is_note(row.label) and not self._is_of_the_roster(row) and not self._has_only_duties(row):
            return REMARK
        if row.entries or self._is_idle(row):
            return ""
        return REMARK if months_in(row.label) else TEAM_HEADING

    def _why_not_without_a_label(self, row: Row) -> str:
        if any(map(is_aside, row.beside)) and not any(map(role_of, row.beside)):
            return TOTALS if row.is_numbers else REMARK
        if not row.entries:
            if any(map(role_of, row.beside)):
                return ""
            return TEAM_HEADING if any(map(is_team, row.beside)) else REMARK
        if all(map(months_in, row.entries)) and not self.labels.are_duties:
            return REMARK
        only = row.entries[0]
        if len(set(row.entries)) > 1 or name_key(only) in self._codes or has_times(only) or self.labels.are_duties:
            return ""
        return REMARK if is_note(only) else TEAM_HEADING if is_team(only) else ""

    def _repeats_the_name(self, row: Row) -> bool:
        """As a name does that is merged over two rows."""
        return row.key == name_key(self.labels.of(self.block, row.number - 1)) and not is_aside(row.label)

    def _names_others(self, row: Row) -> bool:
        """As in a row Manager on duty."""
        names = [value for value in row.entries if name_key(value) in self.known and not is_like_an_entry(value)]
        return not self.labels.are_duties and 2 * len(names) > len(row.entries)

    def _footer(self) -> int:
        """Where the rows begin that stand apart below the roster, and of which none is like its lines."""
        plain = [row for row in self.all if row.label and row.entries and all(map(self._is_usual, row.entries))]
        last = max((row.number for row in self.all if row in plain[-1:] or self._is_of_the_roster(row)), default=0)
        gaps = (row.number for row in self.all if row.number > last and row.number - 1 not in self.block.view.rows)
        has_gaps = any(row.number - 1 not in self.block.view.rows for row in self.all[1:] if row.number <= last)
        return sys.maxsize if has_gaps or not last or self.labels.are_duties else next(gaps, sys.maxsize)

    def _is_usual(self, entry: Value) -> bool:
        return self._codes[name_key(entry)] > 1 or is_like_an_entry(entry)

    def _has_only_duties(self, row: Row) -> bool:
        """A long name reads like a remark."""
        return bool(row.entries) and (self.labels.are_duties or not any(map(is_note, row.entries)))

    def _counts_others(self, row: Row) -> bool:
        """A row of numbers is a person's only where others have such numbers for codes."""
        if is_duty(row.label) or (row.key in self._codes and not is_small_number(row.label)):
            return True
        return not all(name_key(value) in self._codes for value in row.entries)

    def _is_headings(self, row: Row) -> bool:
        """Weekdays once more, or the parts of each day."""
        if not row.entries:
            return False
        if self.column_roles(row) or (all(map(is_weekday, row.entries)) and len(set(row.entries)) > _SEVERAL):
            return True
        has_parts = len(self.block.day_columns) > len(set(self.block.marks.values()))
        is_a_heading = heads_names(row.label) and not self._is_of_the_roster(row)
        is_unnamed = not row.label or is_aside(row.label) or is_a_heading
        if has_parts and is_unnamed and row is self.all[0]:
            return True
        entries = self.block.entries(row.number).items()
        return any(entries <= self.block.view.values(number).items() for number in self.block.axis.rows)

    def _heads_a_legend(self, row: Row, has_begun: bool) -> bool:
        """By a title, or by headings such as Code, Start and End."""
        roles = list(map(role_of, [*row.beside, *row.entries]))
        has_headings = has_begun and roles.count(START) == roles.count(END) == 1
        return has_headings or any(map(is_legend_title, [*row.beside, *row.entries[:1]]))

    def _heads_a_table(self, row: Row) -> bool:
        words = v.heading_words(row.label)
        if not words or not words <= _OF_A_TABLE or not row.entries or self.labels.are_duties:
            return False
        are_headings = len(set(row.entries)) == len(row.entries) and not any(map(has_times, row.entries))
        return are_headings or (all(map(day_mark, row.entries)) and row is self.all[0])

    def _explains_a_code(self, row: Row) -> bool:
        label, entries = row.label, row.entries
        if self.labels.are_duties:
            return any(map(_tells_times, entries)) and mostly(entries, lambda one: is_duty(one) or is_short_code(one))
        if "=" in label or _CODE_AND_COLON.match(label) or (has_times(label) and not entries):
            return True
        if self._is_of_the_roster(row):
            return False
        first = row.beside[0]
        is_a_code = name_key(first) in self._codes or is_short_code(first)
        if is_a_code and not is_small_number(first) and len(row.beside) > 1 and len(entries) < _SEVERAL:
            return any(_describes(value) for value in row.beside[1:])
        if not entries:
            return False
        describes = any(map(_describes, entries))
        is_short = len(entries) <= _MOST_IN_A_LEGEND_ROW
        if word_for(label):
            return is_short
        if row.key in self._codes or is_duty(label):
            return describes and (is_short or not self._is_in_times)
        # A code that nobody has just now.
        is_new = self._codes[name_key(entries[0])] == 1 and not is_short_code(entries[0])
        return describes and is_new and is_short and is_short_code(label) and not self._is_in_times

    def _is_idle(self, row: Row) -> bool:
        """Whether a row with no duty is a person's all the same: it has a total or a rank, or looks like theirs."""
        if self.labels.are_duties or row.key in self.known:
            return True
        cells = set(map(name_key, self.block.view.values(row.number).values()))
        return not is_team(row.label) and (bool(cells - {row.key}) or self._is_like_the_first(row))

    def _is_like_the_first(self, row: Row) -> bool:
        """Where the list opens with a person and not with a heading, what looks like that name is a name too."""
        first = next(other for other in self.all if other.label)
        view, column = self.block.view, self.labels.columns[0]
        has_its_look = view.cell(row.number, column).style == view.cell(first.number, column).style
        has_its_form = _form(row.label) == _form(first.label)
        return bool(first.entries) and has_its_look and has_its_form and row.number - 1 in view.rows


def _form(label: str) -> str:
    """`Aa Aa` for Ann Lee."""
    return re.sub(r"(.)\1+", r"\1", "".join("A" if one.isupper() else "a" if one.isalpha() else one for one in label))


def _tells_times(value: Value) -> bool:
    return has_times(value) or is_lone_time(value)


def _describes(value: Value) -> bool:
    """Times or words, as a legend has them beside a code."""
    return _tells_times(value) or bool(word_for(value)) or (is_duty(value) and not is_short_code(value))
