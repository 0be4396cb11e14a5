"""A blank cell under a filled one: the same again, as published tables have it, or our default?"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from ....model.clock import EVERY_DAY
from ....model.spelling.day_codes import listed_days
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted
from ..contents import is_days
from ..table import Record, Table

_DAY_COLUMNS = ("Days", "Date")


class _Group(NamedTuple):
    """A row that has the column filled, with the rows below it that say nothing of their days."""

    head: Record
    below: list[Record]


def with_dittos(table: Table, subject: str, same_by: tuple[str, ...]) -> list[Record]:
    """The records, with Days or Date filled in from above where that must be meant.

    `subject` is the column that says what a row is about. Rows that agree in `same_by` would be duplicates.
    """
    records = table.records
    for name in (name for name in _DAY_COLUMNS if name in table.columns):
        groups = _groups(records, name)
        blanks = [record for group in groups for record in group.below]
        if not blanks:
            continue
        if _repeats_rows(groups, same_by):
            records = _filled_in(records, groups, name)
            continue
        cause = f"{name} is blank under a filled cell, which could mean every day or the same as above"
        if table.columns[name] < table.columns[subject] or _heads_groups(groups, name):
            remedy = f"Fill in {name} on every row. For every day, type Daily in a column Days."
            table.log.doubt(blanks[0].where(name), cause, remedy, meanwhile="It counts as every day.")
        else:
            for record in blanks:
                table.log.gather(f"A blank {name} means every day, not the same as above", record.where(name))
    return records


def _groups(records: list[Record], name: str) -> list[_Group]:
    """Not those for every day, under which a blank means the same either way."""
    groups: list[_Group] = []
    for record in records:
        if not record.cell(name).blank:
            groups.append(_Group(record, []))
        elif all(record.cell(other).blank for other in (*_DAY_COLUMNS, "First day", "Last day")):
            if not groups:
                return []  # with nothing above it, a blank is the default
            groups[-1].below.append(record)
    return [group for group in groups if _days(group.head, name) != EVERY_DAY]


def _days(record: Record, name: str) -> tuple[int, ...]:
    value = record.cell(name).value
    return listed_days(value) if name == "Days" and is_days(value) else ()


def _repeats_rows(groups: list[_Group], same_by: tuple[str, ...]) -> bool:
    """Whether the same blank row stands under two different days. As a daily one it would be there twice."""
    under = defaultdict(set)
    for head, below in groups:
        for record in below:
            under[tuple(name_key(record.cell(name).value) for name in same_by)].add(head.row)
    return any(len(heads) > 1 for heads in under.values())


def _heads_groups(groups: list[_Group], name: str) -> bool:
    """Whether the filled cells look like headings: several, each over blanks, and no day in two of them."""
    days = [day for group in groups for day in _days(group.head, name)]
    return len(groups) > 1 and all(group.below for group in groups) and len(days) == len(set(days))


def _filled_in(records: list[Record], groups: list[_Group], name: str) -> list[Record]:
    above = {record.row: head.cell(name) for head, below in groups for record in below}
    filled = []
    for record in records:
        if cell := above.get(record.row):
            words = f"A blank {name} was read as the same as above"
            record.table.log.gather(words, f"{record.where(name)} ({quoted(cell.value)})")
            record = replace(record, cells={**record.cells, record.table.columns[name]: cell})
        filled.append(record)
    return filled
