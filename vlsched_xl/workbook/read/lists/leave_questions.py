"""Ask about the columns of Leave that are not read, where they could mean other days."""

import re
from contextlib import suppress
from datetime import date

from ....model.errors import Unreadable
from ....model.period import ONE_DAY
from ....model.person import Leave
from ....model.spelling.values import Value, folded, means_none
from ....model.spelling.words import Words, word_set
from .. import vocabulary as v
from ..contents import is_date
from ..log import Parse
from ..table import OtherColumn, Record, Table
from .leave_lengths import MONTHS, could_be_a_length

_EXTENDING = word_set("extended extension verlangert expiry expires")
_REPEATING = word_set("repeat repeats recurs recurring recurrence wiederholung repeticion repetition")
_TWO_DATES = re.compile(
    r"[0-9][./-][0-9]{1,2}[./-][0-9]{2,4}.+[0-9][./-][0-9]|[0-9] ?(-|to|au|al|bis) ?[0-9]{1,2}\.? [a-z]{3}"
)
_ON_THE_DAYS = v.DAY | v.DAYS | v.SHIFT | v.LENGTH | v.RETURN | _EXTENDING | MONTHS | {"nights"}
# A note with one of these words is a doctor's, and has dates.
_OF_A_SICK_NOTE = word_set("sick fit doctor medical")


class OtherColumns:
    """Each is asked about once at most. Dates before `since` raise no questions."""

    def __init__(self, table: Table, day: Parse[date], since: date) -> None:
        self._day = day
        self._since = since
        # Beside Date requested, a bare Date may be only the day of asking.
        first_is_plain = not v.heading_words(table.title("From")) <= v.DATE
        self._unasked = [
            other for other in table.others() if not _is_beside_the_point(other, requests_too=first_is_plain)
        ]

    def question(self, record: Record, leave: Leave, has_an_end: bool) -> None:
        """`leave` is what the record was read as."""
        for other in [other for other in self._unasked if other.at in record.cells]:
            if doubt := self._doubt(other.words, record.at(other.at).value, leave, has_an_end):
                other.question(f"{other.label} {doubt}", "Give each absence a row, with its days under From and To.")
                self._unasked.remove(other)

    def _doubt(self, words: Words, value: Value, leave: Leave, has_an_end: bool) -> str:
        """Why a cell that is not read could mean other days; nothing if it could not."""
        if is_date(value):
            return self._doubt_of_a_date(words, value, leave, has_an_end)
        if has_an_end:
            return ""
        if _TWO_DATES.search(folded(value)) or (_heads_an_end(words) and re.search("[0-9]", folded(value))):
            return "holds what could be the end"
        if words & _REPEATING and not means_none(value):
            return "says that the leave recurs"
        return "holds a number, which could be how long the leave lasts" if could_be_a_length(value, words) else ""

    def _doubt_of_a_date(self, words: Words, value: Value, leave: Leave, has_an_end: bool) -> str:
        heads_a_limit = _heads_an_end(words) or v.marks_a_start(words)
        latest = leave.last + ONE_DAY if words & v.RETURN else leave.last
        with suppress(Unreadable):
            day = self._day(value)
            if day < self._since or leave.first <= day <= latest:
                return ""
            if day < leave.first:
                return "holds other dates of leave" if heads_a_limit else ""
        return "holds a later date, which could be the end" if heads_a_limit or not has_an_end else ""


def _heads_an_end(words: Words) -> bool:
    return v.marks_an_end(words) or bool(words & (v.RETURN | _EXTENDING))


def _is_beside_the_point(other: OtherColumn, requests_too: bool) -> bool:
    """Date approved is; Approved until and Sick note ends are not."""
    words = other.words
    if words & v.OF_THE_OFFICE or (words & v.NOTE and not words & _OF_A_SICK_NOTE):
        return True
    tells_the_days = v.marks_a_start(words) or v.marks_an_end(words) or words & _ON_THE_DAYS
    return bool(other.is_aside or (requests_too and words & v.REQUEST)) and not tells_the_days
