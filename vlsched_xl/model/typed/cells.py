"""What one cell of a brought roster says."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ..clock import DAY, HOUR
from ..codes import HOLIDAY, LEAVE, OFF, SICK, TRAINING, WORDS, parse_duty, tidy
from ..period import ONE_DAY
from ..shift_codes import ShiftCodes
from ..spelling.duties import Times, times_in
from ..spelling.meanings import casts_doubt, word_for

# Between the entries of one cell.
AND = " / "
# Two spells with no more than this between them are one duty with a break.
_LONGEST_BREAK = HOUR
# What starts at midnight and lasts longer is a duty of its own, and not the end of a night.
_LATEST_END_OF_A_NIGHT = 12 * HOUR


@dataclass(frozen=True)
class Said:
    typed: str = ""
    # In order, and apart from each other.
    spells: tuple[Times, ...] = ()
    words: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()

    @property
    def is_away(self) -> bool:
        return bool(self.words & {SICK, LEAVE})

    @property
    def worked(self) -> tuple[Times, ...]:
        """An absence stands instead of any duty beside it."""
        return () if self.is_away else self.spells

    @property
    def code(self) -> str:
        """For a tab, whose cell holds one duty: the longest."""
        if self.worked:
            return max(self.worked, key=lambda spell: spell.end - spell.start).duty.code
        return next((word for word in (SICK, LEAVE, TRAINING, HOLIDAY) if word in self.words), OFF)


class CellReader:
    """`blank` are the codes that are listed without a meaning, which therefore have none."""

    def __init__(self, codes: ShiftCodes, blank: Collection[str] = ()) -> None:
        self.codes = codes
        self.blank = set(map(tidy, blank))
        self._known: dict[str, Said] = {}

    def read(self, typed: str) -> Said:
        """Never guesses: what is neither a listed code, nor times, nor a whole word, is unknown."""
        if typed not in self._known:
            self._known[typed] = replace(self._read(typed), typed=typed) if typed else Said()
        return self._known[typed]

    def _read(self, typed: str) -> Said:
        is_listed = tidy(typed) in self.codes.meanings or tidy(typed) in self.blank
        if is_listed or AND not in typed:
            return self._entry(typed)
        return self._together([self._entry(entry) for entry in typed.split(AND) if entry.strip()])

    def _together(self, entries: Sequence[Said]) -> Said:
        """Times that are written out beat a code's, and make a label of a word that is not known."""
        written = [entry for entry in entries if entry.spells and times_in(entry.typed)]
        unknown = [code for entry in entries for code in entry.unknown]
        return Said(
            spells=_apart([spell for entry in written or entries for spell in entry.spells]),
            words=frozenset().union(*(entry.words for entry in entries)),
            unknown=tuple(filter(self._matters, unknown) if written else unknown),
        )

    def _matters(self, label: str) -> bool:
        """A word in capitals, as in `08:00-16:00 AL`, may say that the duty is not worked."""
        is_like_a_code = label.isupper() and label.isalpha() and len(label) in (2, 3)
        return tidy(label) in self.blank or casts_doubt(label) or is_like_a_code

    def _entry(self, typed: str) -> Said:
        if tidy(typed) in self.blank:
            return _unknown(typed)
        if tidy(typed) in self.codes.meanings:
            return _standard(typed, self.codes.meanings[tidy(typed)])
        return self._by_times(typed) or self._by_code(typed)

    def _by_times(self, typed: str) -> Said | None:
        found = times_in(typed)
        if not found:
            return None
        word = self.codes.meanings.get(tidy(found.label)) or word_for(found.label)
        if word in WORDS:
            return _standard(typed, word)
        if tidy(found.label) in self.blank or casts_doubt(found.label):
            return _unknown(typed)
        has_a_hold_over = "+" in typed and parse_duty(typed)
        return None if has_a_hold_over else Said(typed, spells=_apart(found.times))

    def _by_code(self, typed: str) -> Said:
        code = self.codes.read(typed)
        # A plain range that `times_in` did not take could be read in two ways.
        is_a_plain_range = "-" in typed and "+" not in typed
        if code in WORDS or (parse_duty(code) and not is_a_plain_range):
            return _standard(typed, code)
        word = word_for(typed)
        return _standard(typed, word) if word else _unknown(typed)


def _unknown(typed: str) -> Said:
    return Said(typed, unknown=(typed,))


def _standard(typed: str, code: str) -> Said:
    if duty := parse_duty(code):
        return Said(typed, spells=(Times(duty.start, duty.end),))
    return Said(typed, words=frozenset([code]))


def _apart(spells: Sequence[Times]) -> tuple[Times, ...]:
    found: list[Times] = []
    for spell in _across_midnight(spells):
        if found and spell.start - found[-1].end <= _LONGEST_BREAK and spell.end - found[-1].start <= DAY:
            found[-1] = Times(found[-1].start, max(spell.end, found[-1].end))
        else:
            found.append(spell)
    return tuple(found)


def _across_midnight(spells: Sequence[Times]) -> list[Times]:
    """In `20:00-01:00, 01:30-06:00` the second spell is on the next morning."""
    found: list[Times] = []
    for spell in spells:
        goes_on = found and found[-1].end > DAY and 0 <= spell.start + DAY - found[-1].end <= _LONGEST_BREAK
        found.append(Times(spell.start + DAY, spell.end + DAY) if goes_on else spell)
    return sorted(found)


def ends_at_midnight(said: Said) -> bool:
    """As the first part of a split night does."""
    return bool(said.worked) and said.worked[-1].end == DAY


def ends_a_night(said: Said) -> bool:
    """Whether the cell may begin with the part of a night that lies after midnight."""
    return bool(said.worked) and said.worked[0].start == 0 and said.worked[0].end <= _LATEST_END_OF_A_NIGHT


def with_whole_nights(days: Mapping[date, Said]) -> dict[date, Said]:
    """A night that is split at midnight becomes one duty, on the day that it starts."""
    found = dict(days)
    for on in sorted(days):
        evening, morning = found[on], found.get(on + ONE_DAY, Said())
        if ends_at_midnight(evening) and ends_a_night(morning):
            night = Times(evening.spells[-1].start, DAY + morning.spells[0].end)
            if night.end - night.start <= DAY:
                found[on] = replace(evening, spells=(*evening.spells[:-1], night))
                found[on + ONE_DAY] = replace(morning, spells=morning.spells[1:])
    return found
