"""A block's rows, and what the roster among them looks like."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ....model.spelling.nobody import is_a_vacancy
from ....model.spelling.values import Value, name_key, text
from .. import vocabulary as v
from ..contents import mostly
from .blocks import Block
from .labels import Labels
from .words import is_aside, is_duty, is_small_number, role_of, tells_times

# So many cells, or rows, are no chance.
SEVERAL = 3
_NEARLY_ALL = 0.8
_PHONE = re.compile(r"[+(]?[0-9][0-9 ()/-]{6,}")


@dataclass(frozen=True)
class Row:
    number: int
    label: str
    # Its cells among the days, and those before them.
    entries: Sequence[Value]
    beside: Sequence[Value]
    follows_a_blank: bool

    @property
    def key(self) -> str:
        return name_key(self.label)

    @property
    def is_numbers(self) -> bool:
        return bool(self.entries) and all(map(is_small_number, self.entries))


class Rows:
    def __init__(self, block: Block, labels: Labels) -> None:
        self.block, self.labels = block, labels
        self.all = [self._row(number) for number in block.rows]
        entries = _usual_entries(self.all)
        # By its key, how often each entry occurs.
        self.codes = Counter(map(name_key, entries))
        self.is_in_times = mostly(entries, tells_times)
        # Codes such as 1 and 2, where the roster is kept in those.
        numbers = list(filter(is_small_number, entries))
        has_parts = len(block.day_columns) > len(block.marks)
        is_in_numbers = SEVERAL * len(numbers) >= len(entries) and not has_parts
        self.number_codes = frozenset(map(text, numbers)) if is_in_numbers else frozenset()
        self._under_others = Counter(
            row.key for above, row in pairwise(self.all) if above.label and above.key != row.key
        )

    def _row(self, number: int) -> Row:
        block = self.block
        return Row(
            number=number,
            label=self.labels.of(block, number),
            entries=block.entries_of([number]),
            beside=block.values_beside(number),
            follows_a_blank=number - 1 not in block.view.rows,
        )

    def is_a_second_row(self, row: Row) -> bool:
        """One that is labelled, as by Hours or a telephone number, under each name."""
        if self.labels.are_duties or is_duty(row.label) or is_a_vacancy(row.label) or row.follows_a_blank:
            return False
        repeats = self._under_others[row.key]
        if v.heading_words(row.label) & v.TOTAL:
            return SEVERAL * repeats >= len(self.all) and repeats > 1
        is_a_part = is_aside(row.label) or bool(role_of(row.label))
        above = self.labels.of(self.block, row.number - 1)
        is_a_phone = bool(_PHONE.fullmatch(row.label)) and not _PHONE.fullmatch(above)
        return repeats >= SEVERAL or (repeats > 1 and is_a_part) or is_a_phone

    def holds_hours(self, row: Row) -> bool:
        """Of a second row. Where the codes are numbers too, hours stand under nearly every duty, and go with it."""
        if not row.is_numbers or not self.number_codes:
            return row.is_numbers
        own, above = self.block.entries(row.number), self.block.entries(row.number - 1)
        duties = [column for column, value in above.items() if text(value) in self.number_codes]
        pairs = [(text(above[column]), text(own[column])) for column in duties if column in own]
        is_full = len(pairs) >= _NEARLY_ALL * len(duties)
        go_together = len(set(pairs)) == len(dict(pairs)) < len(pairs)
        return is_full and (go_together or not self.number_codes.issuperset(map(text, row.entries)))

    def column_roles(self, row: Row) -> dict[int, str]:
        """By column, if the row heads the parts of each day, such as In and Out."""
        roles = {column: role_of(value) for column, value in self.block.entries(row.number).items()}
        return roles if len(set(roles.values()) - {""}) > 1 and mostly(list(roles.values()), bool) else {}

    def is_of_the_roster(self, row: Row) -> bool:
        """Whether it has several entries, and nearly all are common ones."""
        usual = sum(self.codes[name_key(value)] >= SEVERAL for value in row.entries)
        return usual >= max(SEVERAL, _NEARLY_ALL * len(row.entries))


def _usual_entries(rows: Sequence[Row]) -> list[Value]:
    """Those of the rows that have a name. Rows of numbers are counts, unless nearly all are such."""
    named = [row for row in rows if row.label and row.entries and not is_aside(row.label)]
    is_in_numbers = sum(row.is_numbers for row in named) >= _NEARLY_ALL * len(named)
    return [value for row in named if is_in_numbers or not row.is_numbers for value in row.entries]
