"""The sheet Leave. Where a row leaves room for doubt, the person counts as away."""

import math
import re
from contextlib import suppress
from datetime import date, timedelta
from functools import partial

from ....model import codes, spelling
from ....model.clock import DAY, WEEK_DAYS, day_label
from ....model.errors import Unreadable
from ....model.period import ONE_DAY
from ....model.person import Leave
from ....model.spelling import Value, folded, quoted
from ....model.spelling.meanings import SICKNESS
from ....model.spelling.moments import date_and_minute
from ....model.spelling.words import NEGATIONS, Words, word_set, words_in
from .. import vocabulary as v
from ..contents import is_clock, is_count, is_date, is_time, is_yes_or_no
from ..table import OtherColumn, Record, Table
from .shared import date_reader, full_name, name_column
from .status import OF_LEAVE, Statuses, Verdict

_SICK = SICKNESS | word_set("medical doctor hospital surgery injury injured sl arzt arzttermin medica medico medicale")
_PART_OF_A_DAY = v.PART | word_set("morning afternoon vormittag nachmittag manana tarde matin")
_UNASKED = word_set("show noshow awol unauthorised unauthorized unexcused unentschuldigt")
_GOING_ON = word_set("ongoing long longterm indefinite langzeit")
_EXTENDING = word_set("extended extension verlangert expiry expires")
_REPEATING = word_set("repeat repeats recurs recurring recurrence wiederholung repeticion repetition")
_MONTHS = word_set("months monate meses mois")
_LENGTH_IN_WORDS = re.compile(r"[a-z]+ (days|weeks?|months?)|(a )?fortnight")
_TWO_DATES = re.compile(
    r"[0-9][./-][0-9]{1,2}[./-][0-9]{2,4}.+[0-9][./-][0-9]|[0-9] ?(-|to|au|al|bis) ?[0-9]{1,2}\.? [a-z]{3}"
)
_LONG_SICKNESS = timedelta(180)
_ENDS = ("To", "Return", "Days")
_LONGEST_IN_DAYS = 1_000
_LONGEST_DAY_IN_HOURS, _WHOLE_DAY_IN_HOURS = 12, 7


def read_leave(table: Table, since: date) -> list[Leave]:
    """Notes are given only on leave that reaches `since`."""
    reader = _LeaveReader(table, since)
    return [leave for record in table.records if (leave := reader.read(record))]


def leave_code(kind: Value) -> str:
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
        self.others = table.others()
        # Beside Date requested, a bare Date may be only the day of asking.
        self.first_is_plain = not v.heading_words(table.title("From")) <= v.DATE

    def read(self, record: Record) -> Leave | None:
        kind, verdict = record.cell("Kind").value, self.statuses.of(record)
        code = self.usual_code if record.cell("Kind").blank else leave_code(kind)
        if OF_LEAVE.is_only(kind, OF_LEAVE.dropped):
            verdict = Verdict.DROPPED
        if verdict == Verdict.DROPPED:
            self._note_skipped(record, "Rejected or cancelled leave is not booked")
            return None
        if verdict == Verdict.WAITING and code != codes.SICK and not set(words_in(kind)) & _UNASKED:
            self._note_skipped(record, "Leave that is pending or not approved is not booked, so they count as present")
            return None
        person, first = full_name(record, "Person"), record.required("From", self.day)
        if not person or not first or not (found := self._last_day(record, first)):
            return None
        last, how = found
        leave = Leave(person, first, last, code, record.where(self.person))
        if how:
            self._note(leave, how)
        if verdict == Verdict.WAITING:
            self._note(leave, "Sickness and other absences that need no approval are booked without it")
        if self._is_part_of_a_day(record):
            self._note(leave, "Leave for part of a day is booked as the whole day; type any hours worked on the tab")
        self._question_open_end(record, leave)
        self._question_other_columns(record, leave)
        return leave

    def _note_skipped(self, record: Record, words: str) -> None:
        with suppress(Unreadable):
            if self.day(record.cell("To").value) < self.since:
                return
        names = (spelling.text(record.cell(name).value) for name in ("Person", "First name", "Last name"))
        self.table.log.gather(words, f"{spelling.text(' '.join(names))} ({record.where(self.person)})", most=50)

    def _note(self, leave: Leave, words: str) -> None:
        if leave.last >= self.since:
            dates = " to ".join(dict.fromkeys(map(day_label, (leave.first, leave.last))))
            self.table.log.gather(words, f"{leave.person}, {dates} ({leave.where})")

    def _last_day(self, record: Record, first: date) -> tuple[date, str] | None:
        """With words for a note, unless it is simply To."""
        last = record.optional("To", self.day, None)
        back = record.optional("Return", self.day, None) if not last or is_date(record.cell("Return").value) else None
        if (end := last or back) and end < first:
            cause = f"the leave ends ({end}) before it starts ({first})"
            self.table.log.fault(record.where("To" if last else "Return"), cause, "Swap the dates, or correct one.")
            return None
        if back and (not last or back - ONE_DAY > last):
            # Someone who is back at noon has missed part of that day.
            is_back_late = date_and_minute(record.cell("Return").value)[1] is not None
            return max(first, back if is_back_late else back - ONE_DAY), "Leave is booked up to the return"
        if last:
            self._check_length(record, first, last)
            is_back_early = back and first < back <= last
            return last, "Leave is booked to its last day, although the return is no later" if is_back_early else ""
        if not record.cell("Days").blank and record.cell("To").blank:
            days = record.optional("Days", partial(_days_away, heading=self.length_words), 1)
            return first + timedelta(days - 1), "Leave is booked as so many calendar days in a row, days off included"
        could_have_an_end = set(_ENDS) & set(self.table.columns)
        return first, "Leave with no last day is booked for one day" if could_have_an_end else ""

    def _check_length(self, record: Record, first: date, last: date) -> None:
        """Fewer days than the dates span are working days. More mean that a date is wrong."""
        length = record.cell("Days").value
        if (
            not is_count(length)
            or _amount(length, self.length_words)[1] not in ("days", "working days")
            or last < self.since
        ):
            return
        if spelling.number(length) > (last - first).days + 1:
            cause = f"{quoted(length)} days do not fit between {first} and {last}"
            self.table.log.fault(record.where("Days"), cause, "Correct the dates or the number.")

    def _is_part_of_a_day(self, record: Record) -> bool:
        starts, ends = (date_and_minute(record.cell(name).value)[1] for name in ("From", "To"))
        if starts or (ends and ends < DAY - 1):
            return True
        if set(words_in(record.cell("Kind").value)) & _PART_OF_A_DAY or "½" in str(record.cell("Kind").value):
            return True
        with suppress(Unreadable):
            amount, unit = _amount(record.cell("Days").value, self.length_words)
            if amount < _WHOLE_DAY_IN_HOURS if unit == "hours" else amount % 1:
                return True
        return any(_says_part(record.cell(name).value) for name in self.parts)

    def _question_open_end(self, record: Record, leave: Leave) -> None:
        """Sickness with no end yet may well go on, although the one day that is booked is past."""
        is_open = set(_ENDS) & set(self.table.columns) and all(record.cell(name).blank for name in _ENDS)
        if not is_open or leave.last < self.since - timedelta(_LONGEST_IN_DAYS):
            return
        said = {word for name in ("Kind", "Status") for word in words_in(record.cell(name).value)}
        if said & _GOING_ON:
            cause = f"{leave.person}'s absence is still going on, and has no last day"
            self.table.log.fault(record.where("To"), cause, "Type the last day that you expect; you can move it later.")
        elif leave.code == codes.SICK and self.since - _LONG_SICKNESS <= leave.last < self.since:
            words = "Sickness with no last day is taken as over; if it is not, give it one"
            self.table.log.gather(words, f"{leave.person}, from {day_label(leave.first)} ({leave.where})")

    def _question_other_columns(self, record: Record, leave: Leave) -> None:
        has_an_end = any(not record.cell(name).blank for name in _ENDS)
        for other in [other for other in self.others if other.at in record.cells]:
            if _is_beside_the_point(other, requests_too=self.first_is_plain):
                continue
            if doubt := self._doubt(other.words, record.at(other.at).value, leave, has_an_end):
                other.question(f"{other.label} {doubt}", "Give each absence a row, with its days under From and To.")
                self.others.remove(other)

    def _doubt(self, words: Words, value: Value, leave: Leave, has_an_end: bool) -> str:
        """Why a cell that is not read could mean other days; nothing if it could not."""
        is_an_end = v.marks_an_end(words) or bool(words & (v.RETURN | _EXTENDING))
        if is_date(value):
            with suppress(Unreadable):
                day = self.day(value)
                if day < self.since or leave.first <= day <= leave.last + ONE_DAY * bool(words & v.RETURN):
                    return ""
                if day < leave.first:
                    return "holds other dates of leave" if is_an_end or v.marks_a_start(words) else ""
            could_count = is_an_end or v.marks_a_start(words) or not has_an_end
            return "holds a later date, which could be the end" if could_count else ""
        if has_an_end:
            return ""
        if _TWO_DATES.search(folded(value)) or (is_an_end and re.search("[0-9]", folded(value))):
            return "holds what could be the end"
        if words & _REPEATING and not spelling.means_none(value):
            return "says that the leave recurs"
        return "holds a number, which could be how long the leave lasts" if _could_be_a_length(value, words) else ""


def _is_beside_the_point(other: OtherColumn, requests_too: bool) -> bool:
    """Date approved is; Approved until and Sick note ends are not."""
    words = other.words
    if words & v.OF_THE_OFFICE or (words & v.NOTE and not words & {"sick", "fit", "doctor", "medical"}):
        return True
    on_the_days = v.DAY | v.DAYS | v.SHIFT | v.LENGTH | v.RETURN | _EXTENDING | _MONTHS | {"nights"}
    tells_the_days = v.marks_a_start(words) or v.marks_an_end(words) or words & on_the_days
    return bool(other.is_aside or (requests_too and words & v.REQUEST)) and not tells_the_days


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
        return spelling.yes_no(value)
    return not re.search(r"\b(full|all|whole)\b|^(00:00|23:59)", folded(value))


def _amount(value: Value, heading: Words) -> tuple[float, str]:
    """A length and its unit, which is empty where neither the cell nor its heading gives one."""
    match = re.fullmatch(r"([0-9.,]+) ?([a-z][a-z ()]*)", folded(value))
    words = frozenset(words_in(match[2])) if match else heading
    amount = spelling.number(match[1] if match else value)
    if words & (_MONTHS | {"month"}):
        return amount, "months"
    if words & (v.WORKING - {"work"}) or {"work", "days"} <= words:
        return amount, "working days"
    units = {"hours": v.HOURS, "days": v.DAYS | v.DAY | {"d", "j"}, "weeks": v.WEEK | {"w", "wk", "wks"}}
    return amount, next((unit for unit, names in units.items() if words & names), "")


def _days_away(value: Value, heading: Words) -> int:
    amount, unit = _amount(value, heading)
    spelling.within(value, amount, 0.01, _LONGEST_IN_DAYS)
    if unit in ("days", "weeks"):
        return math.ceil(amount * (WEEK_DAYS if unit == "weeks" else 1))
    if unit != "months" and amount <= (_LONGEST_DAY_IN_HOURS if unit == "hours" else 1):
        return 1
    cause = f"{amount:g} {unit} do not tell" if unit else f"{quoted(value)} could be hours or days, so it does not tell"
    raise Unreadable(f"{cause} on which day the leave ends", "Give its last day in a column To.")


def _could_be_a_length(value: Value, heading: Words) -> bool:
    if _LENGTH_IN_WORDS.fullmatch(folded(value)):
        return True
    with suppress(Unreadable):
        amount, unit = _amount(value, heading & _MONTHS)
        return (
            (amount > 1 or unit in ("weeks", "months")) and amount <= _LONGEST_IN_DAYS and bool(unit or is_count(value))
        )
    return False
