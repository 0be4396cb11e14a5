"""People's names on the lists: whole or in parts, and with their words in any order."""

import re
from collections.abc import Iterable

from ....model.spelling.values import name_key, text
from ....model.spelling.words import words_in
from .. import vocabulary
from ..columns import FIRST_NAME, LAST_NAME
from ..contents import is_count
from ..table import Record, Table


def has_name_parts(table: Table) -> bool:
    """Whether first or last names have a column of their own."""
    return table.has_any(FIRST_NAME, LAST_NAME)


def name_column(table: Table, whole: str) -> str:
    """The column to point at in a message about a name."""
    return next((name for name in (whole, FIRST_NAME, LAST_NAME) if name in table.columns), whole)


def is_a_guards_id(name: str) -> bool:
    """Such as G001."""
    return bool(re.fullmatch(r"g\d{3,}", name_key(name)))


def full_name(record: Record, whole: str) -> str | None:
    """From the column `whole`, from first and last names, or from both: under Name, Germans put the surname."""
    first, last = record.optional(FIRST_NAME, text, ""), record.optional(LAST_NAME, text, "")
    if not first and not last:
        return record.required(name_column(record.table, whole), text)
    typed = record.optional(whole, text, "")
    is_headed_name = bool(vocabulary.heading_words(record.table.title(whole)) & vocabulary.NAME)
    if is_a_guards_id(typed) and whole == "Person":
        return typed
    if {FIRST_NAME, LAST_NAME} <= set(record.table.columns):
        return typed if typed and is_headed_name else f"{first} {last}".strip()
    has_the_part_in_it = set(words_in(first or last)) <= set(words_in(typed))
    if typed and not is_count(typed) and (has_the_part_in_it or not is_headed_name):
        return typed
    return " ".join(part for part in (first, typed, last) if part)


def same_words(name: str, names: Iterable[str], in_parts: bool) -> list[str]:
    """Those with the same words in any order. Where a list has names `in_parts`, the other may give only one part."""
    own = set(words_in(name))
    found = []
    for other in names:
        theirs = set(words_in(other))
        if own and theirs and (own == theirs or (in_parts and (own < theirs or theirs < own))):
            found.append(other)
    return found
