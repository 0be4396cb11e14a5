"""The columns of Posts that none of our headings fits: days to be ticked, and those that must be asked about."""

import re
from datetime import date

from ....model.clock import days_label
from ....model.spelling.amounts import number
from ....model.spelling.day_codes import days_in_order, listed_days
from ....model.spelling.days import weekdays
from ....model.spelling.times import time_of_day, time_range
from ....model.spelling.values import Value, folded, means_none, text
from ....model.spelling.words import word_set
from ...layout import SKILL
from .. import vocabulary as v
from ..contents import is_clock, is_count, is_date, is_days, is_ticked, is_time, is_words, is_yes_or_no, mostly
from ..log import fits
from ..table import OtherColumn, Record, Table
from .shared import possible_dates

_ON_BREAKS = word_set("break breaks lunch meal pause descanso phone telephone")
_ON_SKILLS = v.SKILL | v.LICENCE | word_set("certificate certificates certification certifications armed")
_LONGEST_INITIAL = 2


def take_day_columns(table: Table) -> dict[str, tuple[int, ...]]:
    """Columns headed Mon, Tue and so on, or M, T and so on, to be ticked. Returns the days of each, by its name."""
    others = [other for other in table.others() if not any(map(_is_a_range, other.values))]
    titles = [other.title for other in others]
    found = {other.at: weekdays(other.title, titles) for other in others if fits(weekdays, other.title)}
    initials = list(filter(_is_ticked_under_an_initial, others))
    if len(initials) > 1 and any(other.at not in found for other in initials):
        found |= _days_by_their_order(initials)
    return {table.take(other, days_label(days)): days for other in others if (days := found.get(other.at))}


def _is_ticked_under_an_initial(other: OtherColumn) -> bool:
    return other.title.isalpha() and len(other.title) <= _LONGEST_INITIAL and all(map(is_yes_or_no, other.values))


def _days_by_their_order(initials: list[OtherColumn]) -> dict[int, tuple[int, ...]]:
    """By column."""
    if week := days_in_order([other.title for other in initials]):
        return {other.at: (day,) for other, day in zip(initials, week, strict=True)}
    initials[0].question("these columns could be days, but it is not clear which", "Head them Mon, Tue and so on.")
    return {}


def ask_about(other: OtherColumn, since: date) -> None:
    """A skill, or a second number of people, time, date or set of days, would change who is needed."""
    words, table = other.words, other.table
    if words & (v.NOTE | v.ID | _ON_BREAKS):
        return
    if any(_adds_hours(record, record.at(other.at).value) for record in table.records):
        _ask_about_times(other)
    elif "Guards" in table.columns and _counts_more_people(other):
        other.question(f"{other.label} could be people who are needed too", "Give them a row of their own.")
    elif _names_skills(other):
        cause = f"{other.label} seems to say what a guard must have, which is not read from it"
        other.doubt(cause, f"Name each post's skills in one column {SKILL}.")
    elif not other.is_aside and not words & v.MEASURE:
        _ask_when(other, since)


def _names_skills(other: OtherColumn) -> bool:
    """Licence type and Armed? do. The number of a licence, and its expiry, do not."""
    if not other.words & _ON_SKILLS or other.words & v.NUMBER:
        return False
    return any(map(_could_ask_for_a_skill, other.values))


def _could_ask_for_a_skill(value: Value) -> bool:
    if is_yes_or_no(value):
        return is_ticked(value)
    return is_words(value) and not means_none(value)


def _ask_when(other: OtherColumn, since: date) -> None:
    words, values = other.words, other.values
    if mostly(values, is_date) and (v.marks_an_end(words) or any(_may_lie_ahead(day, since) for day in values)):
        remedy = "Head it Date, First day or Last day."
        other.question(f"{other.label} holds dates, and it is not clear what for", remedy)
    elif (v.marks_a_start(words) or v.marks_an_end(words)) and mostly(values, is_clock):
        _ask_about_times(other)
    elif (words & {"except", "closed", "not"} and mostly(values, names_days)) or _ticks_more_days(other):
        other.question(f"{other.label} holds days too", "Say it in Days, such as Daily except Sun.")


def _ask_about_times(other: OtherColumn) -> None:
    other.question(f"{other.label} holds a second set of times", "Give those a row of their own.")


def names_days(value: Value) -> bool:
    """Days that could be no time and no count."""
    return is_days(value) and not is_time(value) and not (is_count(value) and len(text(value)) < 3)


def _is_a_range(value: Value) -> bool:
    return time_range(value) is not None and bool(re.search("[:.hm]|[0-9]{4}", folded(value)))


def _ticks_more_days(other: OtherColumn) -> bool:
    """Whether it is headed by a day, and ticked for a post whose Days leave that one out."""
    if not fits(weekdays, other.title):
        return False
    for record in other.table.records:
        tick, days = record.at(other.at).value, record.cell("Days").value
        if is_ticked(tick) and fits(listed_days, days) and set(weekdays(other.title)) - set(listed_days(days)):
            return True
    return False


def _adds_hours(record: Record, value: Value) -> bool:
    """A range that only repeats From and To does not."""
    own = [record.cell(name).value for name in ("From", "To")]
    times = tuple(time_of_day(at) if fits(time_of_day, at) else None for at in own)
    return _is_a_range(value) and not is_date(value) and time_range(value) != times


def _counts_more_people(other: OtherColumn) -> bool:
    words = other.words
    is_on_people = words & v.PEOPLE or (words & v.NUMBER and "posts" in words) or fits(weekdays, other.title)
    numbers = [number(value) for value in other.values if is_count(value)]
    # Male guards or FTE is not plainly everyone, so any number beside it could be the rest.
    could_be_the_rest = not other.is_aside and _is_qualified(other.table.title("Guards"))
    is_other_measure = words & (v.MEASURE | v.TOTAL | {"fte", "phone"}) or words <= v.NUMBER - {"qty", "quantity"}
    return bool(is_on_people or could_be_the_rest) and not is_other_measure and any(numbers)


def _is_qualified(heading: str) -> bool:
    return bool(v.heading_words(heading) - ((v.PEOPLE - {"fte", "ftes"}) | v.NUMBER | v.NEED | v.SHIFT | v.POST))


def _may_lie_ahead(value: Value, since: date) -> bool:
    return any(day >= since for day in possible_dates(value))
