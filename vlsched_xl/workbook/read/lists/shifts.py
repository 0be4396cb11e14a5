"""The sheet Shifts."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from ....model import codes
from ....model.clock import DAY, EVERY_DAY, HOUR, hours, span
from ....model.errors import Unreadable
from ....model.settings import BEST
from ....model.shift_codes import NamedShift, ShiftCodes, any_code, parse_code
from ....model.shifts import DESIGNED, HEURISTIC, STANDARD_LENGTH, Scheme, Shift
from ....model.spelling.amounts import quarter_hours, share
from ....model.spelling.days import weekdays
from ....model.spelling.times import Notation, end_time, notation_of, time_of_day
from ....model.spelling.values import Value, name_key, text
from ....model.spelling.wording import quoted
from ..log import fits
from ..table import Record, Table
from .ditto import with_dittos
from .own_codes import OwnCodes, duty_of_a_roster
from .shared import days_reader, do_without

MOST_SHIFTS = 2_000
UNNAMED_SCHEME = "Shifts"


@dataclass(frozen=True)
class ShiftList:
    schemes: tuple[Scheme, ...] = ()
    # By the name of their scheme.
    codes: Mapping[str, ShiftCodes] = field(default_factory=dict)
    # The codes that have no meaning yet, each with the cell that should give it.
    blank: Mapping[str, str] = field(default_factory=dict)


def read_schemes(table: Table, for_a_roster: bool) -> ShiftList:
    """A scheme's name, typed once, stands for the rows below it. A brought roster may have any codes and lengths."""
    if len(table.records) > MOST_SHIFTS:
        remedy = "Let the scheme Designed pick instead."
        table.log.fault(table.sheet.name, f"it has over {MOST_SHIFTS:,} shifts", remedy)
        return ShiftList()
    _check_columns(table)
    notation, listed_days = notation_of(table.values("Start", "End")), days_reader(table)
    # By the key of each scheme's name.
    shifts: dict[str, list[Shift]] = defaultdict(list)
    names: dict[str, str] = {}
    named: dict[str, list[NamedShift]] = defaultdict(list)
    name, own = UNNAMED_SCHEME, OwnCodes()
    for record in _records(table):
        name = record.optional("Scheme", _scheme_name, name)
        if for_a_roster and own.takes(record):
            continue
        duty = duty_of_a_roster(record, notation) if for_a_roster else _duty(record, notation)
        days = record.optional("Days", listed_days, EVERY_DAY)
        premium = record.optional("Premium", share, 0.0)
        if duty:
            names.setdefault(name_key(name), name)
            shifts[name_key(name)].append(Shift(duty.start, duty.length, days, premium))
            _add_code(record, duty, named[name_key(name)], for_a_roster)
    own.check_against([shift for found in named.values() for shift in found])
    schemes = tuple(Scheme(names[key], tuple(sorted(set(found)))) for key, found in shifts.items())
    by_scheme = {names[key]: ShiftCodes(tuple(found), own.words) for key, found in named.items()}
    if own.words and not schemes:
        by_scheme = {UNNAMED_SCHEME: ShiftCodes((), own.words)}
    return ShiftList(schemes, by_scheme, own.blank)


def _check_columns(table: Table) -> None:
    if "End" not in table.columns:
        do_without(table, "Hours", "each shift lasts 8 hours", partial(fits, _shift_length))
    ticked = [other for other in table.others() if fits(weekdays, other.title)]
    if ticked and "Days" not in table.columns:
        ticked[0].question("shifts have no column for each day", "List their days in one column Days, such as Mon-Fri.")


def _duty(record: Record, notation: Notation) -> codes.Duty | None:
    start = record.required("Start", partial(time_of_day, notation=notation))
    length = _length(record, start, notation)
    return codes.Duty(start, length) if start is not None and length else None


def _add_code(record: Record, duty: codes.Duty, named: list[NamedShift], for_a_roster: bool) -> None:
    """A cell does not say which row of this sheet it means, so a code and a pair of times must go together."""
    if record.cell("Code").blank:
        return
    try:
        parse = any_code if for_a_roster else parse_code
        new = NamedShift(parse(record.cell("Code").value), duty)
        for old in named:
            same_code, same_times = codes.tidy(old.code) == codes.tidy(new.code), old.duty == duty
            if same_code and same_times:
                return
            if same_code or (same_times and not for_a_roster):
                cause = f"{quoted(old.code)} already stands for {span(old.duty.start, old.duty.end)}"
                raise Unreadable(cause, "Give each pair of times one code of its own.")
        named.append(new)
    except Unreadable as error:
        record.table.log.doubt(record.where("Code"), error.cause, error.remedy, "The shift goes by its times.")


def _records(table: Table) -> list[Record]:
    """Schemes share shifts, and mix daily ones with others, so only a leading Days column suggests a ditto."""
    columns = table.columns
    if "Scheme" not in columns and "Days" in columns and columns["Days"] < columns["Start"]:
        return with_dittos(table, subject="Start", same_by=("Start", "Hours", "End"))
    return table.records


def _length(record: Record, start: int | None, notation: Notation) -> int | None:
    columns = record.table.columns
    until = partial(_length_until, start=start or 0, notation=notation)
    if "End" in columns and record.cell("Hours").blank:
        return None if start is None else record.required("End", until)
    if "Hours" not in columns:
        return STANDARD_LENGTH
    length, end = record.required("Hours", _shift_length), record.cell("End").value
    if length and start is not None and fits(until, end) and until(end) != length:
        cause = f"Hours says {hours(length)}, but from Start to End is {hours(until(end))}"
        remedy = "Give the whole time on post, breaks included, or clear one of the two."
        record.table.log.doubt(record.where("Hours"), cause, remedy, meanwhile="Hours is used.")
    return length


def _shift_length(value: Value) -> int:
    return quarter_hours(value, 2, codes.LONGEST_SHIFT / HOUR)


def _length_until(value: Value, start: int, notation: Notation) -> int:
    return _shift_length((end_time(value, notation) - start) % DAY / HOUR)


def _scheme_name(value: Value) -> str:
    if name_key(value) in map(name_key, (BEST, DESIGNED, HEURISTIC)):
        raise Unreadable(f"{quoted(value)} is the name of a built-in scheme", "Give yours another name.")
    return text(value)
