"""The sheet Staff."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial

from ....model.errors import Unreadable, did_you_mean
from ....model.period import DateSpan, Period
from ....model.person import Person
from ....model.shifts import TIME_OF_DAY_WORDS, time_of_day_of
from ....model.spelling.amounts import money, yes_no
from ....model.spelling.nobody import is_nobody
from ....model.spelling.times import time_of_day
from ....model.spelling.values import Value, folded, means_none, name_key
from ....model.spelling.wording import quoted
from ....model.spelling.words import word_set
from ....model.terms import NO_TERMS, Terms
from ...layout import OPEN_LINE
from .. import vocabulary as v
from ..contents import is_date, mostly
from ..log import Parse, fits
from ..table import OtherColumn, Record, Table
from .names import full_name, name_column
from .shared import date_reader, possible_dates, span_of
from .skills import SkillsReader
from .status import OF_STAFF, Statuses, Verdict
from .terms import TermsReader

_NO_END = re.compile(
    r"-+|n/?a|none|tb[acd]|ongoing|open(.ended)?|permanent|present|current|active|indefinite|unbefristet|indefinido|cdi"
    r"|.*\b(9999|2999)\b.*"
)
_HEAD_COUNT = re.compile(r"\(?total\)?[ :#0-9]*")
_REHIRED = word_set("rehire rehired wiedereintritt reingreso")
_NOT_BY_THE_HOUR = word_set("weekly monthly annual annually yearly daily salary salaried monatlich mensual mensuel")


@dataclass
class StaffList:
    people: list[Person] = field(default_factory=list)
    # The names of those whom their status keeps off the roster.
    left_out: list[str] = field(default_factory=list)


def read_staff(
    table: Table,
    period: Period,
    terms: TermsReader | None,
    skills: SkillsReader | None,
    has_leave: Callable[[str], bool],
) -> StaffList:
    """Someone whose status is "on leave" stays on the roster only if Leave says for how long."""
    statuses, found = Statuses(table, OF_STAFF), StaffList()
    day = date_reader(table.values("First day", "Last day"))
    _settle_other_columns(table, period)
    seen: dict[str, str] = {}
    for record in table.records:
        name, where = full_name(record, "Name"), record.where(name_column(table, "Name"))
        service, verdict = _service(record, day, period), statuses.of(record)
        if not name or name_key(name) == OPEN_LINE:
            continue
        if is_nobody(name) or _HEAD_COUNT.fullmatch(folded(name)):
            remedy = "Delete the row: a line with no name shows as open. If it is someone, give their name in full."
            table.log.doubt(where, f"{quoted(name)} looks like no person", remedy, "It is not counted.")
            continue
        if verdict != Verdict.COUNTS and not _dates_explain(verdict, service, period, has_leave(name)):
            found.left_out.append(name)
            table.log.gather("Left off the roster for their status, with no dates to go by", f"{name} ({where})")
        elif name_key(name) in seen:
            cause = f"{quoted(name)} is a duplicate of the name in {seen[name_key(name)]}"
            table.log.fault(where, cause, "Add an initial or a number to one of them.")
        else:
            seen[name_key(name)] = where
            person = _person(record, name, service, terms.of(record) if terms else NO_TERMS)
            found.people.append(replace(person, licences=skills.of_person(record)) if skills else person)
    return found


def _person(record: Record, name: str, service: DateSpan, terms: Terms) -> Person:
    return Person(
        name,
        wage=record.optional("Wage", money, None),
        supervisor=record.optional("Supervisor", yes_no, False),
        squad=record.optional("Squad", squad_letter, ""),
        prefers=record.optional("Prefers", _time_of_day_word, ""),
        service=service,
        terms=terms,
    )


def _dates_explain(verdict: Verdict, service: DateSpan, period: Period, has_leave: bool) -> bool:
    if verdict == Verdict.DROPPED:
        return service.last is not None and service.last <= period.last
    return has_leave or (service.first is not None and service.first >= period.start)


def _service(record: Record, day: Parse[date], period: Period) -> DateSpan:
    first = record.optional("First day", partial(_first_day, day=day, period=period), None)
    last = record.optional("Last day", partial(_last_day, day=day), None)
    rehired = record.optional("Rehired", partial(_last_day, day=day), None)
    if rehired and last and rehired > last:
        return DateSpan(rehired, None)
    return span_of(record, first, last)


def _first_day(value: Value, day: Parse[date], period: Period) -> date | None:
    """Staff lists give the day of hiring in any form. One that is long past, however it is read, does not matter."""
    try:
        return day(value)
    except Unreadable:
        years = [int(year) for year in re.findall(r"\b(?:19|20)[0-9]{2}\b", folded(value))]
        is_past = max(years) < period.start.year if years else False
        readings = possible_dates(value)
        if is_past or (readings and max(readings) < period.start) or _NO_END.fullmatch(folded(value)):
            return None
        raise


def _last_day(value: Value, day: Parse[date]) -> date | None:
    return None if _NO_END.fullmatch(folded(value)) else day(value)


def _settle_other_columns(table: Table, period: Period) -> None:
    for other in table.others():
        if other.words & _REHIRED and mostly(other.values, is_date):
            table.take(other, "Rehired")
            continue
        if "Wage" in table.columns and table.title("Wage") != "Wage" and _gives_other_pay_units(other):
            other.question(f"{other.label} says that some pay is not by the hour", "Give hourly pay in a column Wage.")
        if _could_take_someone_off(other, period):
            cause = f"the dates under {other.label} could mean that someone is not here all this period"
            remedy = "If they are dates of service, head it First day or Last day. Absences go on the sheet Leave."
            other.question(cause, remedy)


def _could_take_someone_off(other: OtherColumn, period: Period) -> bool:
    """Whether its dates would, if they were dates of service or of leave."""
    words = other.words
    dates = [on for value in other.values for on in possible_dates(value)]
    if not dates or other.is_aside or (words & v.LEAVE and words & v.OF_THE_OFFICE):
        return False
    comes_later = (v.marks_a_start(words) or words & (v.JOINING | v.RETURN)) and max(dates) > period.start
    goes_sooner = (v.marks_an_end(words) or words & v.LEAVING) and min(dates) < period.last
    is_away = words & v.LEAVE and max(dates) >= period.start
    return bool(comes_later or goes_sooner or is_away)


def _gives_other_pay_units(other: OtherColumn) -> bool:
    is_on_pay = other.words & {"pay", "rate", "wage"} and not other.words & (v.NOTE | {"frequency", "cycle"})
    return bool(is_on_pay) and any(folded(value) in _NOT_BY_THE_HOUR for value in other.values)


def squad_letter(value: Value) -> str:
    """From `A` or `Team A`."""
    if match := re.fullmatch(r"(?:squad |team )?([a-z]{1,2})", folded(value)):
        return match[1].upper()
    raise Unreadable(f"{quoted(value)} is not a squad", "Type a squad's letter, such as A, or leave it blank.")


def _time_of_day_word(value: Value) -> str:
    word = folded(value).removesuffix(" shift")
    if word in ("any", "no preference") or means_none(value):
        return ""
    if word in TIME_OF_DAY_WORDS or fits(time_of_day, value):
        return TIME_OF_DAY_WORDS.get(word) or time_of_day_of(time_of_day(value))
    hint = "" if " " in word else did_you_mean(word, TIME_OF_DAY_WORDS)
    raise Unreadable(f"{quoted(value)} is not a time of day", f"{hint}Type day, evening or night.")
