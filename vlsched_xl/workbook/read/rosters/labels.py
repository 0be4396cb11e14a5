"""Which of a block's columns label its rows, and whether those rows are people or duties."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from ....model.clock import QUARTER
from ....model.spelling.values import Value, name_key, text
from .. import vocabulary as v
from ..contents import is_words, mostly
from .blocks import Block
from .found import Typed
from .view import View
from .words import (
    ACTUAL,
    START,
    heads_contracts,
    heads_groups,
    heads_names,
    heads_numbers_of_people,
    heads_teams,
    is_aside,
    is_duty,
    is_like_an_entry,
    is_short_code,
    is_small_number,
    role_of,
)

# Of the cells of one day, so many at most repeat another if they are names.
_MOST_REPEATS = 0.15
_FEWEST_ENTRIES = 0.3
# Of the fullest row.
_THIN = 0.25
# Shift A is a crew, where Shift 1 is a duty.
_CREW = re.compile(r"^[A-Z][ -]| [A-Z]$")


@dataclass(frozen=True)
class Labels:
    # More than one where first and last names stand apart.
    columns: Sequence[int]
    are_duties: bool
    team: int | None = None
    # A column that says of each row whether it holds starts, ends or hours.
    role: int | None = None
    contract: int | None = None

    def of(self, block: Block, row: int) -> str:
        """Empty if the row has none."""
        return text(" ".join(block.view.text(row, column) for column in self.columns))


def labels_of(block: Block) -> Labels | None:
    """None if nothing labels the rows."""
    rows = _full_rows(block)
    values = {column: found for column in block.beside if (found := block.view.down(column, rows))}
    if not values:
        return None
    team = first_column(block.beside, lambda at: any(map(heads_teams, block.headings(at)[:2])))
    above_the_end = range(rows[0], rows[-1] + 2)
    role = first_column(values, lambda at: _holds_roles(block.view.down(at, above_the_end)))
    options = [column for column in values if column not in (team, role)] or list(values)
    headed = [column for column in options if any(map(heads_names, block.headings(column)))]
    worded = [column for column in headed if mostly(values[column], is_words)]
    column = max(worded or _numbered(block, options, values) or options, key=lambda column: _merit(values[column]))
    return Labels(
        columns=_name_parts(block, worded) or [column],
        are_duties=_are_duties(block, rows, values[column], is_headed_name=column in headed),
        team=None if team == column else team,
        role=role,
        contract=first_column(values, lambda at: any(map(heads_contracts, block.headings(at)))),
    )


def unused_heading(view: View, head: Iterable[int], columns: Sequence[int], rows: Sequence[int]) -> Typed | None:
    """A heading such as Name in the rows `head`, whose column is empty in the others."""
    for row, column in product(head, columns):
        if heads_names(view.cell(row, column).value) and not view.down(column, rows):
            return Typed(view.text(row, column), view.where(row, column))
    return None


def first_column(columns: Iterable[int], test: Callable[[int], object]) -> int | None:
    """The first that passes, if any does."""
    return next(filter(test, columns), None)


def _full_rows(block: Block) -> list[int]:
    """Thin rows may be a legend."""
    fullest = max((len(block.entries(row)) for row in block.rows), default=0)
    return [row for row in block.rows if len(block.entries(row)) >= _THIN * fullest]


def _numbered(block: Block, options: Sequence[int], values: Mapping[int, Sequence[Value]]) -> list[int]:
    """The columns of the numbers by which people are known, unless another may hold their names."""
    headings = {column: block.headings(column)[:2] for column in options}
    found = [at for at in options if any(heads_names(one) or heads_numbers_of_people(one) for one in headings[at])]
    count = max((len(set(values[column])) for column in found), default=0)
    for column in (column for column in options if column not in found):
        is_of_groups = any(map(heads_groups, headings[column])) or 2 * len(set(values[column])) <= count
        if mostly(values[column], is_words) and not is_of_groups:
            return []
    return found


def _holds_roles(values: Sequence[Value]) -> bool:
    roles = list(map(role_of, values))
    return (START in roles or ACTUAL in roles) and mostly(roles, bool)


def _merit(values: Sequence[Value]) -> tuple[bool, int, int]:
    """Names are words, and differ from each other. Of two such columns, the one with digits holds IDs."""
    names = {name_key(value) for value in values if not is_aside(value)}
    return bool(names) and mostly(values, is_words), len(names), sum(not any(map(str.isdigit, name)) for name in names)


def name_parts(headings: dict[int, v.Words]) -> list[int]:
    """The columns of the first and the last name, if there are both. Under Name, Germans put the surname."""
    given = [at for at, words in headings.items() if words & (v.GIVEN_NAME | v.FIRST)]
    family = [at for at, words in headings.items() if words & (v.FAMILY_NAME | v.LAST)]
    plain = [at for at, words in headings.items() if words and words <= v.NAME]
    parts = [*(given or plain)[:1], *(family or plain)[:1]]
    return parts if len(set(parts)) == 2 else []


def _name_parts(block: Block, columns: Sequence[int]) -> list[int]:
    headings = {at: next(filter(heads_names, block.headings(at))) for at in columns}
    return name_parts({at: v.heading_words(heading) for at, heading in headings.items()})


def _are_duties(block: Block, rows: Sequence[int], labels: Sequence[Value], is_headed_name: bool) -> bool:
    labels = [label for label in labels if not is_aside(label)]
    cells = [(at, value) for row in rows for at, value in block.entries(row).items() if not is_small_number(value)]
    values = [value for _, value in cells]
    entries = sum(map(is_like_an_entry, values))
    if _are_named_as_duties(labels) and not (is_headed_name and 2 * entries > len(cells)):
        are_crews = all(_CREW.search(text(label)) for label in labels) and 2 * entries > len(cells)
        return not mostly(values, is_duty) and not are_crews
    if not is_headed_name and mostly(labels, _is_a_code) and _are_numbers_of_people(values):
        return True
    if is_headed_name or entries >= _FEWEST_ENTRIES * len(cells):
        return False
    listed = _listed_names(block)
    if mostly(values, lambda value: name_key(value) in listed):
        return True
    repeats = len(cells) - len({(at, name_key(value)) for at, value in cells})
    return repeats <= _MOST_REPEATS * len(cells)


def _are_named_as_duties(labels: Sequence[Value]) -> bool:
    return mostly(labels, is_duty) and not _are_numbers_of_people(labels)


def _is_a_code(label: Value) -> bool:
    return is_words(label) and is_short_code(label)


def _are_numbers_of_people(values: Sequence[Value]) -> bool:
    """As 1200 and 1205 are. Times would fall on the quarter hour."""
    lists = [re.split(r"\s*[,;/&\s]\s*", text(value)) for value in values]
    numbers = [int(part) for parts in lists if all(map(str.isdecimal, parts)) for part in parts]
    return 2 * len(numbers) > len(values) and any(number % 100 % QUARTER for number in numbers if number >= 100)


def _listed_names(block: Block) -> set[str]:
    """The keys of what stands under a heading such as Employees, in a list beside the block."""
    own = {block.view.position(row, column) for row in block.rows for column in block.day_columns}
    return {key for top, keys in block.view.name_lists.items() if top not in own for key in keys}
