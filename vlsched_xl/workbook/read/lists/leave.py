"""The sheet Leave. Where a row leaves room for doubt, the person counts as away."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from ....model import codes
from ....model.clock import DAY, day_label
from ....model.errors import Unreadable
from ....model.period import ONE_DAY
from ....model.person import Leave
from ....model.spelling.amounts import yes_no
from ....model.spelling.meanings import SICKNESS
from ....model.spelling.moments import date_and_minute
from ....model.spelling.values import Value, folded, text
from ....model.spelling.wording import quoted
from ....model.spelling.words import NEGATIONS, word_set, words_in
from .. import vocabulary as v
from ..columns import FIRST_NAME, LAST_NAME
from ..contents import is_clock, is_count, is_date, is_time, is_yes_or_no
from ..table import OtherColumn, Record, Table
from .leave_lengths import LONGEST_IN_DAYS, days_away, length_of
from .leave_questions import OtherColumns
from .names import full_name, name_column
from .shared import date_reader
from .status import OF_LEAVE, Statuses, Verdict

_SICK = SICKNESS | word_set("medical doctor hospital surgery injury injured sl arzt arzttermin medica medico medicale")
_PART_OF_A_DAY = v.PART | word_set("morning afternoon vormittag nachmittag manana tarde matin")
_UNASKED = word_set("show noshow awol unauthorised unauthorized unexcused unentschuldigt")
_GOING_ON = word_set("ongoing long longterm indefinite langzeit")
_LONG_SICKNESS = timedelta(180)
_ENDS = ("To", "Return", "Days")


class _End(NamedTuple):
    last: date
    # Words for a note, unless it is simply To.
    how: str = ""


def read_leave(table: Table, since: date) -> list[Leave]:
    """Notes are given only on leave that reaches `since`."""
    reader = _LeaveReader(table, since)
    return [leave for record in table.records if (leave := reader.read(record))]


def _leave_code(kind: Value) -> str:
    """SICK or LEAVE, by whole words."""
    words = set(words_in(kind))
    return codes.SICK if words & _SICK and not words & NEGATIONS else codes.LEAVE


class _LeaveReader:
    def __init__(self, table: Table, since: date) -> None:
        self.table = table
        self.since = since
        _leave_out_what_is_no_date(table)
        self.day = date_reader(table.values("From", "To", "Return"))
        self.statuses = Statuses(table, OF_LEAVE)
        self.person = name_column(table, "Person")
        self.length_words = v.heading_words(table.title("Days"))
        titles = table.title("From"), table.sheet.name
        self.usual_code = codes.SICK if any(v.heading_words(title) & _SICK for title in titles) else codes.LEAVE
        self.parts = [table.take(other, "Part of the day") for other in table.others() if _is_on_times(other)]
        self.others = OtherColumns(table, self.day, since)

    def read(self, record: Record) -> Leave | None:
        kind, verdict = record.cell("Kind").value, self.statuses.of(record)
        code = self.usual_code if record.cell("Kind").blank else _leave_code(kind)
        if OF_LEAVE.is_only(kind, OF_LEAVE.dropped):
            verdict = Verdict.DROPPED
        if verdict == Verdict.DROPPED:
            self._note_skipped(record, "Rejected or cancelled leave is not booked")
            return None
        if verdict == Verdict.WAITING and code != codes.SICK and not set(words_in(kind)) & _UNASKED:
            self._note_skipped(record, "Leave that is pending or not approved is not booked, so they count as present")
            return None
        person, first = full_name(record, "Person"), record.required("From", self.day)
        if not person or not first or not (end := self._end(record, first)):
            return None
        leave = Leave(person, first, end.last, code, record.where(self.person))
        if end.how:
            self._note(leave, end.how)
        if verdict == Verdict.WAITING:
            self._note(leave, "Sickness and other absences that need no approval are booked without it")
        if self._is_part_of_a_day(record):
            self._note(leave, "Leave for part of a day is booked as the whole day; type any hours worked on the tab")
        self._question(record, leave)
        return leave

    def _question(self, record: Record, leave: Leave) -> None:
        has_an_end = any(not record.cell(name).blank for name in _ENDS)
        if not has_an_end and self.table.has_any(*_ENDS):
            self._question_open_end(record, leave)
        self.others.question(record, leave, has_an_end)

    def _note_skipped(self, record: Record, words: str) -> None:
        with suppress(Unreadable):
            if self.day(record.cell("To").value) < self.since:
                return
        names = (text(record.cell(name).value) for name in ("Person", FIRST_NAME, LAST_NAME))
        self.table.log.gather(words, f"{text(' '.join(names))} ({record.where(self.person)})", most=50)

    def _note(self, leave: Leave, words: str) -> None:
        if leave.last >= self.since:
            dates = " to ".join(dict.fromkeys(map(day_label, (leave.first, leave.last))))
            self.table.log.gather(words, f"{leave.person}, {dates} ({leave.where})")

    def _end(self, record: Record, first: date) -> _End | None:
        """None after a fault."""
        last = record.optional("To", self.day, None)
        # Beside a last day, a return that is no date can be done without.
        back = record.optional("Return", self.day, None) if not last or is_date(record.cell("Return").value) else None
        if (end := last or back) and end < first:
            cause = f"the leave ends ({end}) before it starts ({first})"
            self.table.log.fault(record.where("To" if last else "Return"), cause, "Swap the dates, or correct one.")
            return None
        if back and (not last or back - ONE_DAY > last):
            # Someone who is back at noon has missed part of that day.
            is_back_late = _time_of_day(record, "Return") is not None
            return _End(max(first, back if is_back_late else back - ONE_DAY), "Leave is booked up to the return")
        if not last:
            return self._end_by_length(record, first)
        self._check_length(record, first, last)
        if back and first < back <= last:
            return _End(last, "Leave is booked to its last day, although the return is no later")
        return _End(last)

    def _end_by_length(self, record: Record, first: date) -> _End:
        if not record.cell("Days").blank and record.cell("To").blank:
            days = record.optional("Days", partial(days_away, heading=self.length_words), 1)
            how = "Leave is booked as so many calendar days in a row, days off included"
            return _End(first + timedelta(days - 1), how)
        if self.table.has_any(*_ENDS):
            return _End(first, "Leave with no last day is booked for one day")
        return _End(first)

    def _check_length(self, record: Record, first: date, last: date) -> None:
        """Fewer days than the dates span are working days. More mean that a date is wrong."""
        typed = record.cell("Days").value
        if not is_count(typed) or last < self.since:
            return
        length = length_of(typed, self.length_words)
        if length.is_in_days and length.amount > (last - first).days + 1:
            cause = f"{quoted(typed)} days do not fit between {first} and {last}"
            self.table.log.fault(record.where("Days"), cause, "Correct the dates or the number.")

    def _is_part_of_a_day(self, record: Record) -> bool:
        starts, ends = _time_of_day(record, "From"), _time_of_day(record, "To")
        if starts or (ends and ends < DAY - 1):
            return True
        kind = record.cell("Kind").value
        if set(words_in(kind)) & _PART_OF_A_DAY or "½" in str(kind):
            return True
        with suppress(Unreadable):
            if length_of(record.cell("Days").value, self.length_words).has_part_of_a_day:
                return True
        return any(_says_part(record.cell(name).value) for name in self.parts)

    def _question_open_end(self, record: Record, leave: Leave) -> None:
        """Sickness with no end yet may well go on, although the one day that is booked is past."""
        if leave.last < self.since - timedelta(LONGEST_IN_DAYS):
            return
        said = {word for name in ("Kind", "Status") for word in words_in(record.cell(name).value)}
        if said & _GOING_ON:
            cause = f"{leave.person}'s absence is still going on, and has no last day"
            self.table.log.fault(record.where("To"), cause, "Type the last day that you expect; you can move it later.")
        elif leave.code == codes.SICK and self.since - _LONG_SICKNESS <= leave.last < self.since:
            words = "Sickness with no last day is taken as over; if it is not, give it one"
            self.table.log.gather(words, f"{leave.person}, from {day_label(leave.first)} ({leave.where})")


def _time_of_day(record: Record, name: str) -> int | None:
    """The minute that comes with a date, if any does."""
    _, minute = date_and_minute(record.cell(name).value)
    return minute


def _leave_out_what_is_no_date(table: Table) -> None:
    """End time may be over times of day, and Returned over ticks."""
    for name, test in (("To", is_clock), ("Return", is_clock), ("Return", is_yes_or_no)):
        values = [value for value in table.values(name) if value is not None]
        if values and all(test(value) and not is_date(value) for value in values):
            table.leave_out(name)


def _is_on_times(other: OtherColumn) -> bool:
    """Start time, End time, Half day and the like."""
    if any(map(is_date, other.values)) or other.is_aside:
        return False
    return bool(other.words & v.PART or (other.words & (v.TIME | v.START | v.END) and all(map(is_time, other.values))))


def _says_part(value: Value) -> bool:
    if is_yes_or_no(value):
        return yes_no(value)
    return not re.search(r"\b(full|all|whole)\b|^(00:00|23:59)", folded(value))
