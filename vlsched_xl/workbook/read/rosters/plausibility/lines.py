"""Whether each row of duties has been given to its own person, and to its own dates."""

from collections.abc import Iterator, Sequence
from datetime import date
from math import inf
from statistics import median

from .....model.codes import LONGEST_SHIFT
from .....model.errors import Problem
from .....model.spelling.day_marks import day_mark
from .....model.spelling.duties import Times, has_times, times_in
from .....model.spelling.meanings import word_for
from .....model.spelling.months import months_in, week_in
from .....model.spelling.nobody import is_a_vacancy
from .....model.spelling.values import Value, name_key
from .....model.spelling.wording import quoted
from ... import vocabulary as v
from ...contents import is_note, is_words, mostly
from ..lines import Line, ReadBlock
from ..rows import SEVERAL, Row
from ..words import heads_names, is_aside, is_like_an_entry, is_team, is_weekday, role_of, tells_times
from .names import NAME_THEM

_ONE_NAME_EACH = (
    "In a copy of the file, type each name beside the first of that person's rows, and tell namesakes apart. If a "
    "second row holds changes, label it Actual."
)
_DATE_THEM = (
    "In a copy of the file, type whole dates such as 2027-03-01 over these days; or delete what does not count."
)


def fault_in_the_lines(tables: Sequence[ReadBlock]) -> Problem | None:
    """The first sign, in the blocks of one sheet, that duties went to the wrong person or date, or to none."""
    faults = [_borrowed_dates(tables), *map(_lines_above_the_dates, tables[:1])]
    for table in (table for table in tables if not table.rows.labels.are_duties):
        faults += [_mostly_unnamed(table)] if any(other.lines for other in tables) else []
        if table.lines:
            faults += [_sentences_for_duties(table), _names_amid_their_rows(table), _two_people_in_one_line(table)]
    return next((problem for found in faults for problem in found), None)


def unnamed_duties(table: ReadBlock) -> Problem | None:
    """For the first row of duties that is in no line."""
    rows = _left_out(table)
    if not rows:
        return None
    beside = f"; {quoted(rows[0].label)} is none" if rows[0].label else ""
    cause = f"it is laid out as {_edges(table)}, but these duties have no name beside them{beside}"
    return Problem(_where(table, rows[0].number), cause, NAME_THEM)


def _edges(table: ReadBlock) -> str:
    return "dates down and names across" if table.rows.block.view.is_turned else "names down and dates across"


def _where(table: ReadBlock, row: int) -> str:
    """The row's first cell among the days."""
    block = table.rows.block
    return block.view.where(row, min(block.entries(row), default=table.rows.labels.columns[0]))


def _is_a_duty(entry: Value) -> bool:
    return tells_times(entry) or (is_words(entry) and is_like_an_entry(entry) and not role_of(entry))


def _holds_duties(row: Row) -> bool:
    are_weekdays = all(map(is_weekday, row.entries)) or (
        all(map(day_mark, row.entries)) and len(set(row.entries)) > SEVERAL
    )
    return mostly(row.entries, _is_a_duty) and not are_weekdays


def _left_out(table: ReadBlock) -> list[Row]:
    read = {row for line in table.lines for row in line.rows}
    # Where a day has several columns, the first row heads them.
    rows = table.rows.all[1:] if _has_parts(table) else table.rows.all
    return [row for row in rows if row.number not in read and _holds_duties(row)]


def _has_parts(table: ReadBlock) -> bool:
    block = table.rows.block
    return len(block.day_columns) > len(set(block.marks.values()))


def _mostly_unnamed(table: ReadBlock) -> Iterator[Problem]:
    """Where the names are missing, a heading or a code of the legend is taken for the only person."""
    unnamed = [len(row.entries) for row in _left_out(table) if not row.label]
    read = len(table.rows.block.entries_of(row for line in table.lines for row in line.rows))
    if sum(unnamed) > read and (problem := unnamed_duties(table)):
        yield problem


def _sentences_for_duties(table: ReadBlock) -> Iterator[Problem]:
    """A page of notes may have a few dates on it. One person may well be `away until the end of May`."""
    block = table.rows.block
    filled = [(line, entries) for line in table.lines if (entries := block.entries_of(line.rows))]
    notes = [line for line, entries in filled if all(is_note(one) and not has_times(one) for one in entries)]
    if len(notes) > 1 and 2 * len(notes) >= len(filled):
        cause = f"{quoted(notes[0].label)} and the rows like it have sentences beside them, and no duties"
        remedy = "In a copy of the file, delete those rows, or hide this sheet if another has the roster."
        yield Problem(_where(table, min(notes[0].rows)), cause, remedy)


def _names_amid_their_rows(table: ReadBlock) -> Iterator[Problem]:
    """A row with no name goes to the name above it, which is wrong where names stand in the middle or at the foot."""
    rows = {row.number: row for row in table.rows.all}
    has_second_rows = any(_holds_duties(rows[row]) for line in table.lines for row in list(line.rows)[1:])
    some_begin_with_duties = any(rows[min(line.rows)].entries for line in table.lines)
    first = min(table.lines[0].rows)

    def is_unnamed(number: int) -> bool:
        return number in rows and not rows[number].label and _holds_duties(rows[number])

    for row in (row for row in table.rows.all if row.label and not is_team(row.label) and is_unnamed(row.number - 1)):
        is_amid = not row.entries and is_unnamed(row.number + 1) and some_begin_with_duties
        if is_amid or (row.number == first and has_second_rows and rows[first - 1] in _left_out(table)):
            cause = (
                f"people have several rows each, and {quoted(row.label)} does not stand beside the first of them, "
                "so it cannot be told whose each row is"
            )
            yield Problem(table.rows.block.view.where(row.number, table.rows.labels.columns[0]), cause, _ONE_NAME_EACH)


def _two_people_in_one_line(table: ReadBlock) -> Iterator[Problem]:
    """A second row that is as full as a first, and cannot be worked with it, is someone else's."""
    block, seconds = table.rows.block, list(_full_second_rows(table))
    with_seconds = {min(line.rows) for line, _ in seconds}
    # Where most have one, as for the afternoon, only overlapping times speak against it.
    is_the_custom = len(with_seconds) > 1 and 2 * len(with_seconds) > len(table.lines)
    for line, row in seconds:
        upper, lower = block.entries(min(line.rows)), block.entries(row.number)
        pairs = [(upper[column], lower[column]) for column in lower if column in upper]
        overlap_often = SEVERAL * sum(_overlap(*pair) for pair in pairs) >= len(pairs) > 0
        if overlap_often or not (is_the_custom or all(_go_together(*pair) for pair in pairs)):
            cause = f"these duties have no name of their own, and {quoted(line.label)} cannot work them as well"
            yield Problem(_where(table, row.number), cause, _ONE_NAME_EACH)


def _full_second_rows(table: ReadBlock) -> Iterator[tuple[Line, Row]]:
    """Those that hold duties as the first rows do, and not places, ends of shifts, or marks such as OC."""
    block, rows = table.rows.block, {row.number: row for row in table.rows.all}
    firsts = [rows[min(line.rows)] for line in table.lines]
    fewest = max(SEVERAL, median(len(row.entries) for row in firsts) / 2)
    codes = {name_key(entry) for row in firsts for entry in row.entries if not tells_times(entry)}
    for line, first in zip(table.lines, firsts, strict=True):
        for row in (rows[number] for number, role in list(line.rows.items())[1:] if not role and not line.column_roles):
            cells = [block.view.cell(row.number, column) for column in block.entries(row.number)]
            is_merged = any(cell is other for cell in cells for other in block.view.rows[first.number].values())
            are_duties = mostly(row.entries, lambda entry: has_times(entry) or name_key(entry) in codes)
            if len(cells) >= fewest and are_duties and not is_merged and not all(map(word_for, row.entries)):
                yield line, row


def _spells(upper: Value, lower: Value) -> tuple[Times, Times] | None:
    one, other = times_in(upper), times_in(lower)
    return (one.times[0], other.times[0]) if one and other else None


def _is_within(outer: Times, inner: Times) -> bool:
    """As a break or a task is."""
    return outer.start <= inner.start and inner.end <= outer.end


def _overlap(upper: Value, lower: Value) -> bool:
    if not (spells := _spells(upper, lower)):
        return False
    first, second = spells
    return first.start < second.end and second.start < first.end and not _is_within(first, second)


def _go_together(upper: Value, lower: Value) -> bool:
    """As the parts of a split duty do, or a duty and its break."""
    if not (spells := _spells(upper, lower)):
        return bool(word_for(upper)) and word_for(upper) == word_for(lower)
    first, second = spells
    is_short = sum(spell.end - spell.start for spell in spells) < LONGEST_SHIFT
    return first != second and (_is_within(first, second) or is_short)


def _borrowed_dates(tables: Sequence[ReadBlock]) -> Iterator[Problem]:
    """Where the same lines come again for the same days, they are those of other days, which were not seen."""
    labels_before: set[str] = set()
    cells_before: set[Value] = set()
    # By the key of each label, the days on which it has had an entry since a block had dates of its own.
    seen: dict[str, set[date]] = {}
    for table in (table for table in tables if table.dates):
        seen = {} if table.has_own_dates else seen
        unread_days, again = _first_unread_days(table), []
        for line in (line for line in table.lines if not is_a_vacancy(line.label)):
            key, days = name_key(line.label), _days(table, line)
            if days & seen.setdefault(key, set()):
                again.append(line)
            seen[key] |= days
            if min(line.rows) < unread_days:
                labels_before.add(key)
        for row in (row for row in table.rows.all if row.number > unread_days and row.key in labels_before):
            if _holds_duties(row) or (row.entries and table.rows.labels.are_duties):
                yield _no_dates_of_their_own(table, row.number)
        # One person may be listed under two teams, and duties recur under the heading of each place.
        labels = {name_key(line.label) for line in table.lines if _days(table, line)}
        cells = set(table.rows.block.entries_of(row for line in table.lines for row in line.rows))
        has_other_people = table.has_own_dates or 2 * len(cells & cells_before) <= len(cells)
        if 2 * len(again) > max(len(labels), 2) and not (table.rows.labels.are_duties and has_other_people):
            yield _no_dates_of_their_own(table, min(again[0].rows))
        cells_before = cells


def _lines_above_the_dates(table: ReadBlock) -> Iterator[Problem]:
    """A first block whose days were not seen would pass for a long title."""
    block, labels = table.rows.block, table.rows.labels
    names = {name_key(line.label) for line in table.lines}
    cells = {row: block.view.along(row, block.marks) for row in block.head}
    dated = [row for row, own in cells.items() if own and (mark := day_mark(own[0])) and mark.day]
    rows = [row for row in cells if dated and row > dated[0] and name_key(labels.of(block, row)) in names]
    if 2 * sum(mostly(cells[row], _is_a_duty) for row in rows) > max(len(names), 2):
        cause = "these days have lines of duties under them, but do not lead into the days of the next block"
        yield Problem(block.view.where(dated[0], min(block.marks)), cause, _DATE_THEM)


def _no_dates_of_their_own(table: ReadBlock, row: int) -> Problem:
    block, labels = table.rows.block, table.rows.labels
    cause = f"{quoted(labels.of(block, row))} and the lines that follow come a second time, with no dates of their own"
    return Problem(block.view.where(row, labels.columns[0]), cause, _DATE_THEM)


def _days(table: ReadBlock, line: Line) -> set[date]:
    """Those on which it has an entry."""
    block = table.rows.block
    return {table.dates[column] for row in line.rows for column in block.entries(row) if column in table.dates}


def _first_unread_days(table: ReadBlock) -> float:
    """The first row among the lines that looks like days, and is not the block's own once more."""
    block, read = table.rows.block, {row for line in table.lines for row in line.rows}
    for row in (row for row in table.rows.all if row.number > min(read, default=inf) and row.entries):
        entries = block.entries(row.number).items()
        marks = {column: day_mark(entry) for column, entry in entries if not is_aside(entry) and not heads_names(entry)}
        are_days = all(mark and mark.day for mark in marks.values())
        is_of_days = v.heading_words(row.label) <= v.DATE | v.DAY or months_in(row.label) or week_in(row.label)
        is_headed = heads_names(row.label) or (is_of_days and not row.is_numbers)
        if are_days and is_headed and row.number not in read and not marks.items() <= block.marks.items():
            return row.number
    return inf
