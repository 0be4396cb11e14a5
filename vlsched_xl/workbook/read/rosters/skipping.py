"""Tell the rows of a block that belong to a person or a duty from headings, totals, remarks and the legend."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ....model.spelling.day_marks import day_mark
from ....model.spelling.duties import has_times
from ....model.spelling.meanings import word_for
from ....model.spelling.months import months_in
from ....model.spelling.nobody import is_a_vacancy
from ....model.spelling.values import Value, name_key
from ....model.spelling.words import words_in
from ...sheet import Style
from .. import vocabulary as v
from ..contents import is_note, is_words
from .found import HEADINGS, LEGEND, OTHER_TABLE, REMARK, TEAM_HEADING, TOTALS
from .legend_rows import explains_a_code, heads_a_legend
from .rows import SEVERAL, Row, Rows
from .words import (
    TEAM,
    heads_names,
    is_aside,
    is_duty,
    is_like_an_entry,
    is_lone_time,
    is_short_code,
    is_small_number,
    is_team,
    is_weekday,
    role_of,
)

_FOOTER = "it stands apart, and is unlike the roster"
_OF_A_TABLE = v.NAME | v.GIVEN_NAME | v.FAMILY_NAME | v.PEOPLE | v.SHIFT | v.ID


class Skipper:
    """`known` are the keys of the labels that have duties anywhere in the file."""

    def __init__(self, rows: Rows, known: set[str]) -> None:
        self.rows, self.known = rows, known
        self.block, self.labels = rows.block, rows.labels

    def with_reasons(self) -> Iterator[tuple[Row, str]]:
        """Each with why it is skipped, if it is. A legend or another table goes on until the roster does."""
        footer = self._footer()
        table, has_begun = "", False
        for row in self.rows.all:
            if heads_a_legend(row, has_begun) and not self.rows.is_of_the_roster(row):
                table = LEGEND
            elif self._heads_a_table(row) and has_begun:
                table = OTHER_TABLE
            elif self.rows.is_of_the_roster(row) and not row.is_numbers and row.key not in self.rows.codes:
                table = ""
            why = table or self._why_not(row) or (_FOOTER if row.number in footer else "")
            has_begun |= bool(row.label) and not why
            yield row, why

    def _why_not(self, row: Row) -> str:
        if self._is_headings(row) or self._heads_a_table(row):
            return HEADINGS
        if not row.label:
            return self._why_not_without_a_label(row)
        if self.rows.is_a_second_row(row) or is_a_vacancy(row.label) or self._repeats_the_name(row):
            return ""
        return self._why_not_with_a_label(row)

    def _why_not_with_a_label(self, row: Row) -> str:
        has_only_times = role_of(row.label) and all(map(is_lone_time, row.entries))
        if is_aside(row.label) or has_only_times or self._names_others(row):
            return _totals_or_remark(row)
        if self._is_a_heading_with_a_stray_cell(row):
            return TEAM_HEADING
        if row.is_numbers and self._counts_others(row):
            return TOTALS
        if explains_a_code(row, self.rows):
            return LEGEND
        if self._is_a_remark(row):
            return REMARK
        if row.entries or self._is_idle(row):
            return ""
        return REMARK if months_in(row.label) else TEAM_HEADING

    def _why_not_without_a_label(self, row: Row) -> str:
        has_a_role = any(map(role_of, row.beside))
        if any(map(is_aside, row.beside)) and not has_a_role:
            return _totals_or_remark(row)
        if row.entries:
            return "" if self.labels.are_duties else self._why_not_among_the_days(row.entries)
        if has_a_role:
            return ""
        return TEAM_HEADING if any(map(is_team, row.beside)) else REMARK

    def _why_not_among_the_days(self, entries: Sequence[Value]) -> str:
        """A title may stand there, or be merged across them."""
        if all(map(months_in, entries)):
            return REMARK
        first = entries[0]
        if len(set(entries)) > 1 or name_key(first) in self.rows.codes or has_times(first):
            return ""
        if is_note(first):
            return REMARK
        return TEAM_HEADING if is_team(first) else ""

    def _repeats_the_name(self, row: Row) -> bool:
        """As a name does that is merged over two rows."""
        return row.key == name_key(self.labels.of(self.block, row.number - 1)) and not is_aside(row.label)

    def _names_others(self, row: Row) -> bool:
        """As in a row Manager on duty."""
        names = [value for value in row.entries if name_key(value) in self.known and not is_like_an_entry(value)]
        return not self.labels.are_duties and 2 * len(names) > len(row.entries)

    def _footer(self) -> set[int]:
        """The rows that stand apart below the roster, and of which none is like its lines."""
        last = max((row.number for row in self.rows.all if self._is_like_a_line(row)), default=0)
        gaps = [row.number for row in self.rows.all[1:] if row.follows_a_blank]
        # Where blank rows part the lines too, one more says nothing.
        if not last or not gaps or gaps[0] <= last or self.labels.are_duties:
            return set()
        return {row.number for row in self.rows.all if row.number >= gaps[0]}

    def _is_like_a_line(self, row: Row) -> bool:
        is_plain = bool(row.label and row.entries) and all(map(self._is_usual, row.entries))
        return is_plain or self.rows.is_of_the_roster(row)

    def _is_usual(self, entry: Value) -> bool:
        return self.rows.codes[name_key(entry)] > 1 or is_like_an_entry(entry)

    def _is_a_remark(self, row: Row) -> bool:
        """A long name reads like one, but has only duties beside it."""
        has_only_duties = bool(row.entries) and (self.labels.are_duties or not any(map(is_note, row.entries)))
        return is_note(row.label) and not has_only_duties and not self.rows.is_of_the_roster(row)

    def _counts_others(self, row: Row) -> bool:
        """A row of numbers is a person's only where others have such numbers for codes."""
        if is_duty(row.label) or (row.key in self.rows.codes and not is_small_number(row.label)):
            return True
        return not all(name_key(value) in self.rows.codes for value in row.entries)

    def _is_headings(self, row: Row) -> bool:
        """Weekdays once more, or the parts of each day."""
        if not row.entries:
            return False
        if self.rows.column_roles(row) or (all(map(is_weekday, row.entries)) and len(set(row.entries)) > SEVERAL):
            return True
        has_parts = len(self.block.day_columns) > len(set(self.block.marks.values()))
        is_a_heading = heads_names(row.label) and not self.rows.is_of_the_roster(row)
        is_unnamed = not row.label or is_aside(row.label) or is_a_heading
        if has_parts and is_unnamed and row is self.rows.all[0]:
            return True
        entries = self.block.entries(row.number).items()
        return any(entries <= self.block.view.values(number).items() for number in self.block.axis.rows)

    def _heads_a_table(self, row: Row) -> bool:
        words = v.heading_words(row.label)
        if not words or not words <= _OF_A_TABLE or not row.entries or self.labels.are_duties:
            return False
        are_headings = len(set(row.entries)) == len(row.entries) and not any(map(has_times, row.entries))
        return are_headings or (all(map(day_mark, row.entries)) and row is self.rows.all[0])

    def _is_a_heading_with_a_stray_cell(self, row: Row) -> bool:
        """It has no duty, and it names a team or is like the other headings. Ann Ward may be away all month."""
        cells = {id(self.block.view.cell(row.number, column)) for column in self.block.entries(row.number)}
        if not 0 < len(cells) < SEVERAL or self.labels.are_duties:
            return False
        if any(map(self._may_be_a_duty, row.entries)):
            return False
        labelled = [other for other in self.rows.all if other.label and not is_aside(other.label)]
        headings = [other for other in labelled if not other.entries and not self._is_idle(other)]
        people = [other for other in labelled if self.rows.is_of_the_roster(other)]
        has_their_look = self._look(row) in map(self._look, headings) and self._look(row) not in map(self._look, people)
        words = set(words_in(row.label))
        has_their_word = any(is_team(word) and word in words_in(other.label) for word in words for other in headings)
        return bool(people) and (has_their_look or has_their_word or bool(words & TEAM) or row.label.endswith(":"))

    def _may_be_a_duty(self, entry: Value) -> bool:
        is_common = self.rows.codes[name_key(entry)] >= SEVERAL
        return is_common or has_times(entry) or bool(word_for(entry)) or (is_short_code(entry) and is_words(entry))

    def _look(self, row: Row) -> Style | None:
        return self.block.view.cell(row.number, self.labels.columns[0]).style

    def _is_idle(self, row: Row) -> bool:
        """Whether a row with no duty is a person's all the same: it has a total or a rank, or looks like theirs."""
        if self.labels.are_duties or row.key in self.known:
            return True
        cells = set(map(name_key, self.block.view.values(row.number).values()))
        return not is_team(row.label) and (bool(cells - {row.key}) or self._is_like_the_first(row))

    def _is_like_the_first(self, row: Row) -> bool:
        """Where the list opens with a person and not with a heading, what looks like that name is a name too."""
        first = next(other for other in self.rows.all if other.label)
        has_its_look = self._look(row) == self._look(first)
        has_its_form = _form(row.label) == _form(first.label)
        return bool(first.entries) and has_its_look and has_its_form and not row.follows_a_blank


def _totals_or_remark(row: Row) -> str:
    return TOTALS if row.is_numbers else REMARK


def _form(label: str) -> str:
    """`Aa Aa` for Ann Lee."""
    return "".join(kind for kind, _ in groupby(label, _kind_of_character))


def _kind_of_character(character: str) -> str:
    if character.isupper():
        return "A"
    return "a" if character.isalpha() else character
