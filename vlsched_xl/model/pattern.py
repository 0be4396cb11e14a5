"""A given pattern with the site's shifts for its letters, before it has teams or dates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .codes import OFF, TRAINING
from .errors import Unreadable
from .named_patterns import DAY_OFF_SIGN, NamedPattern, named_pattern
from .pattern_shifts import made_up_shifts, shifts_by_part_of_day, usual_minutes
from .settings import BEST, Settings
from .shift_codes import NO_CODES, NamedShift, ShiftCodes
from .shifts import Scheme, Shift
from .spelling.sequences import PART_OF_DAY_LETTERS, read_sequences
from .spelling.values import name_key

OWN_PATTERN = "Own pattern"
_MADE_UP = "Pattern"


@dataclass(frozen=True, kw_only=True)
class Pattern:
    name: str
    # As the codes of cells, all of one length.
    sequences: tuple[tuple[str, ...], ...]
    letters: ShiftCodes
    scheme: Scheme
    named: NamedPattern | None = None


@dataclass(frozen=True)
class SiteShifts:
    """What a pattern's letters may stand for."""

    settings: Settings
    schemes: Sequence[Scheme]
    codes: Mapping[str, ShiftCodes]

    @property
    def _on_offer(self) -> Sequence[Scheme]:
        wanted = name_key(self.settings.scheme)
        return [scheme for scheme in self.schemes if wanted in (BEST, name_key(scheme.name))]

    def pattern(self, typed: str) -> Pattern:
        """From the first scheme that has the shifts for it."""
        if named := named_pattern(typed):
            return self.named(named)
        if not self._on_offer:
            sequences = read_sequences(typed, PART_OF_DAY_LETTERS, has_codes=False)
            return self._made_up(OWN_PATTERN, sequences, usual_minutes(_letters_in(sequences)))
        faults = []
        for scheme in self._on_offer:
            try:
                return self._own(typed, scheme)
            except Unreadable as fault:
                faults.append(fault)
        raise faults[0]

    def named(self, named: NamedPattern) -> Pattern:
        """Its letters are parts of the day, whatever the site's codes. Shifts that the site lacks are made up."""
        for scheme in self._on_offer:
            own_codes = self.codes.get(scheme.name, NO_CODES)
            if found := shifts_by_part_of_day(_letters_in(named.sequences), scheme, own_codes, named.shift_minutes):
                shown = [NamedShift(own_codes.code_of(duty), duty) for _, duty in found.named]
                letters = ShiftCodes(tuple(shown)) if all(shift.code for shift in shown) else found
                sequences = _as_cells(named.sequences, found)
                return Pattern(name=named.name, sequences=sequences, letters=letters, scheme=scheme, named=named)
        return self._made_up(named.name, named.sequences, named.shift_minutes, named)

    def _own(self, typed: str, scheme: Scheme) -> Pattern:
        codes = self.codes.get(scheme.name, NO_CODES)
        own_codes = [shift.code for shift in codes.named]
        sequences = read_sequences(typed, own_codes or PART_OF_DAY_LETTERS, has_codes=bool(own_codes))
        used = _letters_in(sequences)
        if own_codes:
            letters = ShiftCodes(tuple(shift for shift in codes.named if shift.code in used))
        else:
            letters = _parts_of_the_day(used, scheme, codes)
        return Pattern(name=OWN_PATTERN, sequences=_as_cells(sequences, letters), letters=letters, scheme=scheme)

    def _made_up(
        self, name: str, sequences: Sequence[Sequence[str]], minutes: int, named: NamedPattern | None = None
    ) -> Pattern:
        own_starts = [shift.start for shift in self._on_offer[0].shifts] if self._on_offer else []
        letters = made_up_shifts(_letters_in(sequences), minutes, own_starts or self.settings.baseline_starts)
        scheme = Scheme(_MADE_UP, tuple(sorted(Shift(duty.start, duty.length) for _, duty in letters.named)))
        return Pattern(name=name, sequences=_as_cells(sequences, letters), letters=letters, scheme=scheme, named=named)


def _parts_of_the_day(letters: Sequence[str], scheme: Scheme, codes: ShiftCodes) -> ShiftCodes:
    if found := shifts_by_part_of_day(letters, scheme, codes):
        return found
    lacking = next(letter for letter in letters if not shifts_by_part_of_day([letter], scheme, codes))
    cause = f"{lacking} stands for the {PART_OF_DAY_LETTERS[lacking]} shift, and the sheet Shifts has none"
    raise Unreadable(cause, "Add it there; or give each shift a Code, and write the pattern with those.")


def _letters_in(sequences: Sequence[Sequence[str]]) -> list[str]:
    return sorted({word for sequence in sequences for word in sequence} - {DAY_OFF_SIGN, TRAINING})


def _as_cells(sequences: Sequence[Sequence[str]], letters: ShiftCodes) -> tuple[tuple[str, ...], ...]:
    cells = {DAY_OFF_SIGN: OFF, TRAINING: TRAINING} | {letter: duty.code for letter, duty in letters.named}
    return tuple(tuple(cells[word] for word in sequence) for sequence in sequences)
