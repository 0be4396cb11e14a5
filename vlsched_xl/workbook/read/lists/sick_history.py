"""The sheet Sick history."""

from functools import partial

from ....model import codes
from ....model.clock import HOUR, hhmm
from ....model.demand import MOST_PER_SLOT
from ....model.shifts import DAYS, EVENINGS, NIGHTS, TIME_OF_DAY_WORDS
from ....model.sickness import SickRecord
from ....model.spelling.amounts import number, share, whole
from ....model.spelling.times import time_of_day
from ....model.spelling.values import Value, folded, name_key, text
from ..contents import is_count
from ..log import fits
from ..table import Record, Table
from .shared import date_reader

_USUAL_STARTS = {DAYS: 6 * HOUR, EVENINGS: 14 * HOUR, NIGHTS: 22 * HOUR}


def read_sick_history(table: Table) -> list[SickRecord]:
    """A record for each row."""
    day, history = date_reader(table.values("Date")), []
    for record in table.records:
        when, rate = record.required("Date", day), _sick_rate(record)
        if when and rate is not None:
            shift, start = _shift(record.cell("Shift").value)
            history.append(SickRecord(when, rate, shift, start, people=_people(record.cell("Scheduled").value)))
    return history


def _people(value: Value) -> int | None:
    return round(number(value)) if is_count(value) and number(value) >= 1 else None


def _sick_rate(record: Record) -> float | None:
    if not record.cell("Rate").blank or "Sick" not in record.table.columns:
        return record.required("Rate", share)
    scheduled = record.required("Scheduled", partial(whole, low=1, high=10 * MOST_PER_SLOT))
    sick = record.required("Sick", partial(whole, low=0, high=scheduled or 10 * MOST_PER_SLOT))
    return sick / scheduled if scheduled and sick is not None else None


def _shift(value: Value) -> tuple[str, int | None]:
    """A shift's label, and its start where the label tells. 1, 2 and 3 are names, not times."""
    if word := TIME_OF_DAY_WORDS.get(folded(value).removesuffix(" shift")):
        return word, _USUAL_STARTS[word]
    if duty := codes.parse_duty(text(value)):
        return hhmm(duty.start), duty.start
    if folded(value) not in ("1", "2", "3") and fits(time_of_day, value):
        return hhmm(time_of_day(value)), time_of_day(value)
    return name_key(value), None
