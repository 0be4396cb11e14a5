"""Give the Roster's past days the times that their codes had when they were worked."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ..shift_codes import ShiftCodes
from .brought import FormerCodes
from .cells import CellReader, with_whole_nights
from .roster import TypedLine, TypedRoster


def as_it_was_worked(roster: TypedRoster, former: Sequence[FormerCodes], now: ShiftCodes) -> TypedRoster:
    """Absences are booked like leave, by what their codes mean now, so only duties and days off are put back."""
    if not former:
        return roster
    readers = [(before, CellReader(codes)) for before, codes in former]
    return replace(roster, lines=tuple(_line(line, readers, CellReader(now)) for line in roster.lines))


def _line(line: TypedLine, former: Sequence[tuple[date, CellReader]], now: CellReader) -> TypedLine:
    days, is_changed = {}, False
    for on, said in line.days.items():
        days[on] = now.read(said.typed)
        # A code that was added later has no meaning in the earliest list.
        meanings = (reader.read(said.typed) for before, reader in former if on < before)
        then = next((meaning for meaning in meanings if not meaning.unknown), days[on])
        if then != days[on] and not then.is_away and not said.is_away:
            days[on], is_changed = then, True
    return replace(line, days=with_whole_nights(days)) if is_changed else line
