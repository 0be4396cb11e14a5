"""Whether what was taken for names can be people: not times, weekdays, headings or totals."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from .....model.clock import WEEK_DAYS
from .....model.codes import tidy
from .....model.errors import Problem
from .....model.spelling.day_marks import day_mark
from .....model.spelling.days import weekday_named
from .....model.spelling.meanings import word_for
from .....model.spelling.moments import date_and_minute
from .....model.spelling.months import MONTHS_A_YEAR, months_in, week_in
from .....model.spelling.nobody import is_a_vacancy
from .....model.spelling.values import folded, name_key
from .....model.spelling.wording import quoted
from .....model.spelling.words import word_set, words_in
from ....sheet import Book
from ... import vocabulary as v
from ...contents import is_count, is_note
from ...log import Log
from ..found import Found, NameColumn, Typed
from ..legend import LegendReader
from ..rows import SEVERAL
from ..words import (
    heads_groups,
    heads_names,
    heads_numbers_of_people,
    is_only_times,
    is_short_code,
    is_small_number,
    is_weekday,
    names_a_time_of_day,
)

NAME_THEM = "In a copy of the file, type each person's name, and put the heading Name over the names."
# April, May and June may work together, and so may Sam and Dom.
_FEWEST_IN_ORDER = 4
_SHORTEST_WHOLE_WEEKDAY, _LONGEST_NICKNAME = 5, 3
_SURE_HEADINGS = (
    v.DATE | v.NAME | word_set("shift shifts duty schicht dienst turno service start end time times beginn ende")
)
_HEADINGS = _SURE_HEADINGS.union(v.DAY, v.WEEKDAY, v.TIME, v.HOURS, v.SHIFT, v.START, v.END, v.POST, v.PLACE, v.STATUS)
_OF_A_FIGURE = v.MEASURE | v.TOTAL | v.NEED | v.WEEK | word_set(
    "balance saldo solde carried remaining contract contracted fte wte band grade phone tel mobile ext telefon age"
)  # fmt: skip


def fault_in_the_names(found: Found) -> Problem | None:
    """The first sign that a sheet's names are something else."""
    everyone = _distinct([name for column in found.name_columns for name in column.names])
    for column in found.name_columns:
        if column.names and (problem := next(_faults_of_a_column(column), None)):
            return problem
    for kind, names in _other_things(everyone):
        if names:
            return _no_person(names[0], kind)
    return None


def codes_for_names(book: Book, found: Found) -> Problem | None:
    """Initials are names, unless a legend gives times to a third of them."""
    everyone = _distinct([name for column in found.name_columns for name in column.names])
    short = {tidy(name.text): name for name in _most(everyone, lambda name: is_short_code(name) and not is_count(name))}
    # Crews A to C may work shifts A to C.
    cells = {tidy(typed.text) for line in found.lines for typed in line.days.values()}
    if len(short) < 2 or not cells.isdisjoint(short):
        return None
    taken = found.labels | found.day_cells
    legends = (LegendReader(sheet, short, (), taken if sheet is found.sheet else ()) for sheet in book.sheets)
    explained = {tidy(one.code): one for legend in legends for one in legend.meanings() if one.times}
    codes = [key for key in short if key in explained]
    if not codes or SEVERAL * len(codes) < len(short):
        return None
    return _no_person(short[codes[0]], f"a code, which {explained[codes[0]].where} explains")


def remark_on_names(found: Found, log: Log) -> None:
    """Among real names, one such as Friday or Holiday may be a surname."""
    for name in _distinct([name for column in found.name_columns for name in column.names]):
        if _is_a_whole_weekday(name.text) or _is_a_heading(name.text) or word_for(name.text):
            words = "These were taken for people. If one is not, delete its row on Roster and on Staff"
            log.gather(words, f"{quoted(name.text)} ({name.where})")


def _no_person(name: Typed, kind: str) -> Problem:
    return Problem(name.where, f"{quoted(name.text)} stands where a name should be, but it is {kind}", NAME_THEM)


def _distinct(names: Sequence[Typed]) -> list[Typed]:
    """Each where it first stands."""
    found: dict[str, Typed] = {}
    for name in names:
        found.setdefault(name_key(name.text), name)
    return list(found.values())


def _most(names: Sequence[Typed], test: Callable[[str], object]) -> list[Typed]:
    """Those that pass, if over half do."""
    passing = [name for name in names if test(name.text)]
    return passing if 2 * len(passing) > len(names) else []


def _other_things(names: Sequence[Typed]) -> Iterator[tuple[str, list[Typed]]]:
    """What the names may really be, each with those that show it."""
    weekdays = _most(names, is_weekday)
    days = [weekday_named(folded(name.text).rstrip(".")) or 0 for name in weekdays]
    are_whole = len(weekdays) > 1 and all(_is_a_whole_weekday(name.text) for name in weekdays)
    yield "a weekday", weekdays if are_whole or _are_in_order(days, WEEK_DAYS) else []
    yield "a date", _most(names, _is_a_date)
    months = _most(names, lambda name: months_in(name) and sum(map(str.isalpha, name.split())) == 1)
    are_in_order = _are_in_order([months_in(name.text)[0].month for name in months], MONTHS_A_YEAR)
    yield "a month", months if are_in_order else []
    yield "a sentence", _most(names, _is_a_sentence)
    yield "a heading", _most(names, _is_a_heading) if len(names) > 1 else []
    yield "a duty or an absence", _most(names, _is_a_duty) if len(names) > 1 else []


def _faults_of_a_column(column: NameColumn) -> Iterator[Problem]:
    names = [name for name in column.names if not is_a_vacancy(name.text)] or column.names
    are_ids, is_headed = heads_numbers_of_people(column.heading), heads_names(column.heading)
    repeats = not column.is_of_a_list and max(Counter(name_key(name.text) for name in names).values()) > 1
    if column.unused and not are_ids and not is_headed and (repeats or _heads_something_else(column)):
        yield Problem(column.unused.where, f"there are no names under {quoted(column.unused.text)}", NAME_THEM)
    if are_ids:
        return
    yield from (_no_person(name, "a time") for name in names if is_only_times(name.text))
    if (numbers := _most(names, is_count)) and _are_figures(column, numbers, repeats):
        yield _no_person(numbers[0], f"a figure under {quoted(column.heading)}" if column.heading else "a figure")
    yield from (_no_person(name, "a heading") for name in names if _is_a_heading(name.text, _SURE_HEADINGS))
    if repeats and heads_groups(column.heading):
        yield _no_person(names[0], f"under {quoted(column.heading)}, where several rows have the same")


def _heads_something_else(column: NameColumn) -> bool:
    """Beside a heading with no names. The names may be indented, or stand under the month."""
    words = v.heading_words(column.heading)
    if heads_groups(column.heading) or (words and words <= _OF_A_FIGURE | v.NUMBER):
        return True
    is_of_the_days = words <= v.DATE | v.DAY or months_in(column.heading) or week_in(column.heading)
    return bool(column.unused and v.heading_words(column.unused.text) & v.NAME) and not is_of_the_days


def _are_figures(column: NameColumn, numbers: Sequence[Typed], repeats: bool) -> bool:
    """Hours, balances or head counts, and not the numbers by which people are known."""
    words = v.heading_words(column.heading)
    if words & v.NAME:
        return False
    if not all(name.text.isdecimal() and int(name.text) for name in numbers):
        return True
    if column.is_of_a_list:
        counts_people = words & v.NEED or any(word.endswith("s") for word in words & v.PEOPLE)
        return bool(counts_people) and all(is_small_number(name.text) for name in numbers)
    is_a_figure = bool(words & _OF_A_FIGURE) and not any(map(str.isdigit, words))
    return not heads_names(column.heading) and (is_a_figure or repeats or column.comes_last)


def _are_in_order(numbers: Sequence[int], cycle: int) -> bool:
    steps = [(after - before) % cycle for before, after in pairwise(numbers)]
    return steps.count(1) >= _FEWEST_IN_ORDER - 1


def _is_a_whole_weekday(name: str) -> bool:
    return is_weekday(name) and len(name) >= _SHORTEST_WHOLE_WEEKDAY


def _is_a_date(name: str) -> bool:
    """Or a week that goes by one. Someone's number may be 45001."""
    mark = day_mark(date_and_minute(name)[0])
    is_a_day = mark and (mark.month or (mark.day and is_weekday(name.split()[0])))
    return not is_count(name) and bool(is_a_day or any(named.day for named in months_in(name)))


def _is_a_heading(name: str, of: v.Words = _HEADINGS) -> bool:
    """Shift A is a crew, and Al a name."""
    words = v.heading_words(name)
    has_a_letter = any(len(word) == 1 for word in words_in(name))
    return bool(words) and words <= of and not has_a_letter and len(name) > _LONGEST_NICKNAME


def _is_a_sentence(name: str) -> bool:
    """A long name has capitals."""
    return is_note(name) and len(name.split()) > SEVERAL and name[1:].islower()


def _is_a_duty(name: str) -> bool:
    """Night nurse and Day 2 may be lines that have no name yet."""
    return bool(word_for(name)) or (names_a_time_of_day(name) and len(v.heading_words(name) - v.SHIFT) == 1)
