"""Tell the rows of a legend that stands among those of a roster."""

import re

from ....model.spelling.duties import has_times
from ....model.spelling.meanings import word_for
from ....model.spelling.values import Value, name_key
from ..contents import mostly
from .rows import SEVERAL, Row, Rows
from .words import END, START, is_duty, is_legend_title, is_short_code, is_small_number, role_of, tells_times

_MOST_IN_A_LEGEND_ROW = 4
_CODE_AND_COLON = re.compile(r"\w{1,4} ?: \w")


def heads_a_legend(row: Row, has_begun: bool) -> bool:
    """By a title; or, once the roster has begun, by headings such as Code, Start and End."""
    roles = list(map(role_of, [*row.beside, *row.entries]))
    has_headings = has_begun and roles.count(START) == roles.count(END) == 1
    return has_headings or any(map(is_legend_title, [*row.beside, *row.entries[:1]]))


def explains_a_code(row: Row, rows: Rows) -> bool:
    """Of a row that has a label."""
    label, entries = row.label, row.entries
    if rows.labels.are_duties:
        return any(map(tells_times, entries)) and mostly(entries, lambda one: is_duty(one) or is_short_code(one))
    if "=" in label or _CODE_AND_COLON.match(label) or (has_times(label) and not entries):
        return True
    is_someone_s_number = label.isdigit() and not is_small_number(label) and row.key not in rows.codes
    if rows.is_of_the_roster(row) or is_someone_s_number:
        return False
    if _begins_with_a_code(row, rows) and len(row.beside) > 1 and len(entries) < SEVERAL:
        return any(map(_describes, row.beside[1:]))
    return bool(entries) and _is_explained_among_the_days(row, rows)


def _begins_with_a_code(row: Row, rows: Rows) -> bool:
    first = row.beside[0]
    return (name_key(first) in rows.codes or is_short_code(first)) and not is_small_number(first)


def _is_explained_among_the_days(row: Row, rows: Rows) -> bool:
    is_short = len(row.entries) <= _MOST_IN_A_LEGEND_ROW
    if word_for(row.label):
        return is_short
    if not any(map(_describes, row.entries)):
        return False
    if row.key in rows.codes or is_duty(row.label):
        return is_short or not rows.is_in_times
    # A code that nobody has just now.
    first = row.entries[0]
    is_new = rows.codes[name_key(first)] == 1 and not is_short_code(first)
    return is_new and is_short and is_short_code(row.label) and not rows.is_in_times


def _describes(value: Value) -> bool:
    """Times or words, as a legend has them beside a code."""
    return tells_times(value) or bool(word_for(value)) or (is_duty(value) and not is_short_code(value))
