"""The rows of Shifts as a brought roster needs them: codes for days off and absences, and shifts of any length."""

from collections.abc import Sequence
from functools import partial

from ....model.clock import DAY, HOUR, QUARTER
from ....model.codes import WORDS, Duty, tidy
from ....model.shift_codes import NamedShift, NamedWord
from ....model.spelling.amounts import quarter_hours
from ....model.spelling.duties import Times, times_in
from ....model.spelling.meanings import casts_doubt, word_for
from ....model.spelling.times import Notation, end_time, time_of_day
from ....model.spelling.values import DASHES, Value, text
from ....model.spelling.wording import quoted
from ...layout import MEANS
from ..log import fits
from ..table import Record

# Users type a meaning wherever they see a blank.
_MAY_HOLD_A_MEANING = (MEANS, "Start", "End", "Hours")
_FOR_A_MEANING = f"Under {MEANS}, type off, leave, sick or training. For a shift, clear it and give a Start and an End."


class OwnCodes:
    """Gathers the rows that are no shifts."""

    def __init__(self) -> None:
        self.blank: dict[str, str] = {}
        # By tidied code, as it first came.
        self._words: dict[str, NamedWord] = {}
        self._records: dict[str, Record] = {}

    @property
    def words(self) -> tuple[NamedWord, ...]:
        return tuple(self._words.values())

    def takes(self, record: Record) -> bool:
        """Whether the row is a code that means one of our words, or nothing yet."""
        code = text(record.cell("Code").value)
        _check_the_meaning(record, code)
        if not code:
            return False
        word = next(filter(None, (_meaning(record.cell(name).value) for name in _MAY_HOLD_A_MEANING)), "")
        if word and tidy(code) not in WORDS:
            first = self._words.setdefault(tidy(code), NamedWord(code, word))
            self._records.setdefault(tidy(code), record)
            if first.word != word:
                _refuse_two_meanings(record)
        has_times = any(not record.cell(name).blank for name in ("Start", "End")) or _range_in(record)
        if not word and not has_times:
            self.blank[code] = record.where("Start")
        return bool(word) or not has_times

    def check_against(self, shifts: Sequence[NamedShift]) -> None:
        """No code may be a shift too."""
        of_shifts = {tidy(shift.code) for shift in shifts}
        for code, record in self._records.items():
            if code in of_shifts:
                _refuse_two_meanings(record)


def _meaning(value: Value) -> str:
    """A dash there only says that the cell is empty."""
    if tidy(text(value)) in WORDS:
        return tidy(text(value))
    return word_for(value) if any(map(str.isalpha, text(value))) else ""


def _check_the_meaning(record: Record, code: str) -> None:
    """What stands under Means must not be passed over: `on call` beside times would count as on post."""
    cell, where, log = record.cell(MEANS), record.where(MEANS), record.table.log
    gives_the_times = record.cell("Start").blank and _range_in(record) and not casts_doubt(cell.value)
    if gives_the_times or not (cell.unstored or text(cell.value).strip(f"-{DASHES}")):
        return
    if not _meaning(cell.value):
        cause = f"{quoted(cell.value or cell.formula)} is not one of the words for {MEANS}"
        log.doubt(where, cause, _FOR_A_MEANING, meanwhile="It has no effect.")
    elif not code:
        cause = f"{quoted(cell.value)} is the meaning of no Code"
        log.doubt(where, cause, f"Type the Code in this row, or clear {MEANS}.", meanwhile="It has no effect.")


def _refuse_two_meanings(record: Record) -> None:
    cause = f"{quoted(record.cell('Code').value)} has another meaning in another row"
    record.table.log.fault(record.where("Code"), cause, "Delete one of the two.")


def _range_in(record: Record) -> Times | None:
    """Both times in one cell."""
    found = times_in(record.cell(MEANS if record.cell("Start").blank else "Start").value)
    return found.times[0] if found and len(found.times) == 1 else None


def duty_of_a_roster(record: Record, notation: Notation) -> Duty | None:
    """Up to 24 hours long, and never of a length that is not given."""
    if times := _range_in(record):
        return times.duty
    start = record.required("Start", partial(time_of_day, notation=notation))
    if start is None:
        return None
    hours = partial(quarter_hours, low=QUARTER / HOUR, high=DAY / HOUR)
    if record.cell("End").blank and ("End" not in record.table.columns or fits(hours, record.cell("Hours").value)):
        length = record.required("Hours", hours)
    else:
        end = record.required("End", partial(end_time, notation=notation))
        length = None if end is None else (end - start) % DAY or DAY
    return Times(start, start + length).duty if length else None
