"""What one row of a list of duties says."""

from collections.abc import Collection, Iterator
from datetime import date

from ....model.clock import DAY, clock
from ....model.errors import Unreadable
from ....model.period import ONE_DAY
from ....model.spelling.amounts import yes_no
from ....model.spelling.day_marks import DayMark, day_mark
from ....model.spelling.duties import has_times, times_in
from ....model.spelling.meanings import SICKNESS, casts_doubt, word_for
from ....model.spelling.moments import date_and_minute
from ....model.spelling.times import any_time
from ....model.spelling.values import Value, name_key, text
from ....model.spelling.words import NEGATIONS, word_set, words_in
from ....model.typed.roster import dates_between
from .. import vocabulary as v
from ..lists.roster import cell_text
from ..log import fits
from .list_columns import ListColumns
from .names import Named, NameReader
from .pieces import lasting, time_span
from .view import View

# The code of a list that only says who is on.
_ON_DUTY = "Duty"
_MOST_DAYS_IN_A_ROW = 366
_WORKED = word_set(
    "confirmed accepted approved assigned allocated filled scheduled rostered planned published booked active ok yes y "
    "worked completed complete done attended present paid normal regular overtime bestatigt geplant zugewiesen aktiv "
    "confirmado confirmada asignado asignada programado activo confirme planifie actif"
)
_OF_ANOTHER = word_set("cover covers covering for replaces replacing vertretung fur")


class ListRow:
    def __init__(self, view: View, columns: ListColumns, number: int) -> None:
        self.view, self.columns, self.number = view, columns, number
        self.code = cell_text(self.value(columns.code))
        self.times = self._times()

    def value(self, column: int | None) -> Value:
        return None if column is None else self.view.cell(self.number, column).value

    @property
    def last_mark(self) -> DayMark | None:
        """Of a date under a heading such as Until."""
        mark = day_mark(date_and_minute(self.value(self.columns.last_date))[0])
        return mark if mark and mark.day else None

    def people(self, reader: NameReader) -> list[Named]:
        if self.columns.parts:
            name = text(" ".join(text(self.value(column)) for column in self.columns.parts))
            return [Named(name)] if name else []
        return [named for column in self.columns.names for named in reader.names(self.value(column))]

    def _times(self) -> str:
        start, end = _time_of(self.value(self.columns.start)), _time_of(self.value(self.columns.end))
        if start is None:
            start = self.value(self.columns.times)
        if end is None and (times := lasting(start, self.value(self.columns.hours))):
            return times
        if fits(any_time, start) and fits(any_time, end):
            # 00:00 to 00:00 is how many programs write a day off.
            return "" if any_time(start) == any_time(end) == 0 else time_span(start, end)
        return cell_text(start)

    def duty(self, explained: Collection[str] = ()) -> str:
        """Its cell on our Roster. `explained` are the keys of the codes that always stand with the same times."""
        remarks = list(self._remarks())
        if word := next(filter(word_for, [*remarks, self.code]), ""):
            return word
        if name_key(self.code) in explained or not has_times(self.times):
            duty = self.code or self.times or ("" if self.columns.names_a_duty else _ON_DUTY)
        else:
            duty = f"{self.times} {self.code}" if casts_doubt(self.code) else self.times
        return f"{duty} ({remarks[0]})?" if duty and remarks else duty

    def _remarks(self) -> Iterator[str]:
        """Those that bear on whether the duty is worked. A tick under Sick says what the heading does."""
        for column in self.columns.remarks:
            typed, heading = text(self.value(column)), self.view.text(self.columns.header, column)
            words = v.heading_words(heading)
            is_of_absence = bool(words & v.LEAVE) and words <= v.LEAVE | v.KIND | v.ID
            if words & v.STATUS and typed.strip("-") and not _is_worked(typed):
                yield typed
            elif fits(yes_no, typed):
                if is_of_absence and yes_no(typed):
                    yield heading
            elif is_of_absence or word_for(typed) or _says_so(typed, is_a_note=bool(words & v.NOTE)):
                yield typed

    def days(self, first: date, last: date | None) -> list[date]:
        """A last date repeats the duty, unless it only says when a night ends."""
        found = times_in(self.times)
        if last and found and found.times[0].end >= DAY:
            last -= ONE_DAY
        if not last or last <= first:
            return [first]
        is_one_duty = date_and_minute(self.value(self.columns.last_date))[1] and not word_for(self.duty())
        if is_one_duty or (last - first).days > _MOST_DAYS_IN_A_ROW:
            raise Unreadable("this duty lasts over 24 hours", "Correct it, or give each day a row of its own.")
        return dates_between(first, last)


def _says_so(remark: str, is_a_note: bool) -> bool:
    """A note such as `covers leave` is about someone else, so a longer one counts only if it is on sickness."""
    if is_a_note and " " in remark:
        words = set(words_in(remark))
        return bool(words & (SICKNESS | {"noshow", "show"})) and not words & _OF_ANOTHER
    return casts_doubt(remark)


def _is_worked(status: str) -> bool:
    """Programs have more words for a duty that fell through than could be listed, so only those that stand pass."""
    words = set(words_in(status))
    return bool(words & _WORKED) and not words & NEGATIONS and not casts_doubt(status)


def _time_of(value: Value) -> Value:
    """A cell may hold the date too."""
    day, minute = date_and_minute(value)
    mark = day_mark(day)
    return clock(minute or 0) if mark and mark.year else value
