"""Find the cycle in a brought roster, and continue it.

Either each person repeats their own days, or each works what another worked some days before. The second shows
even in a roster that holds the rotation only once. Absences are passed over, and odd swaps are outvoted.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from ..clock import WEEK_DAYS
from ..codes import OFF, parse_duty
from ..period import ALWAYS, ONE_DAY, DateSpan
from ..spelling.values import name_key
from .cells import Said
from .roster import TypedLine, TypedRoster, dates_between

# A person's codes, with None where they are away or not in service.
Codes = tuple[str | None, ...]

_MOST_DAYS_SEEN, _LONGEST_CYCLE = 364, 182
_LEAST_OVERLAP, _LEAST_DUTIES_COMPARED = 6, 3
# Of the duties that are compared.
_MOST_EXCEPTIONS = 0.2
_LEAST_EXPLAINED = 0.85
# By so much of the duties must a later reading beat an earlier, plainer one.
_CLEAR_MARGIN = 0.03
# An exception weighs as much as a cycle that is so many days longer.
_WEIGHT_OF_AN_EXCEPTION = 4
_LAGS = (*range(1, 15), 21, 28)
# On either side of a day, to know the same place of the cycle in another line.
_DAYS_AROUND = 3


class _Follows(NamedTuple):
    """A line has the code that the line `leader` had `lag` days before."""

    leader: int
    lag: int


class _Cell(NamedTuple):
    line: int
    day: int


class _Fit(NamedTuple):
    """How many of a line's days differ from those of a line that it may follow."""

    misfits: int
    leader: int


class _Around(NamedTuple):
    before: Codes
    after: Codes


@dataclass(frozen=True)
class Cycle:
    # The roster's last dates, and each line's codes on them.
    dates: Sequence[date]
    lines: Sequence[Codes]
    # By the place of each line that keeps to the cycle.
    follows: Mapping[int, _Follows]

    @property
    def in_words(self) -> str:
        """For the Summary."""
        kinds = Counter((rule.lag, rule.leader == line) for line, rule in self.follows.items())
        lag, is_own = kinds.most_common(1)[0][0]
        if not is_own:
            return f"each works what another worked {lag} days before"
        return f"it repeats every {lag} days" if len(kinds) == 1 else f"most lines repeat every {lag} days"

    def source(self, line: int, day: int) -> _Cell | None:
        """A cell that holds what the cycle gives for a later day."""
        seen = self._earlier_rounds(line, day)
        votes = Counter(map(self._code_in, seen))
        if len(votes) < 2:
            return seen[0] if seen else None
        surroundings = {_around(self.lines[cell.line], cell.day) for cell in seen}

        def support(code: str | None) -> tuple[int, int]:
            """Where the rounds tie, the other lines tell the cycle from a swap. Failing that, the latest counts."""
            return votes[code], sum(self._times_worked[around, code] for around in surroundings)

        usual = max(votes, key=support)
        return next(cell for cell in seen if self._code_in(cell) == usual)

    def _earlier_rounds(self, line: int, day: int) -> list[_Cell]:
        """The known cells at the same place of the cycle, latest first."""
        found = []
        while line in self.follows and day >= self.follows[line].lag:
            line, day = self.follows[line].leader, day - self.follows[line].lag
            if day < len(self.dates) and self.lines[line][day] is not None:
                found.append(_Cell(line, day))
        return found

    def _code_in(self, cell: _Cell) -> str | None:
        return self.lines[cell.line][cell.day]

    @cached_property
    def _times_worked(self) -> Counter[tuple[_Around, str | None]]:
        """How often each code stands between the same days, on any line."""
        return Counter((_around(codes, day), code) for codes in self.lines for day, code in enumerate(codes))

    def code(self, line: int, day: int) -> str:
        """What the cycle gives."""
        source = self.source(line, day)
        return (self._code_in(source) or OFF) if source else OFF


def find_cycle(roster: TypedRoster, service: Mapping[str, DateSpan]) -> Cycle | None:
    """`service` is by the key of a name."""
    dates = roster.dates[-_MOST_DAYS_SEEN:]
    lines = [_codes(line, dates, service.get(name_key(line.name), ALWAYS)) for line in roster.lines]
    duties = sum(map(_duties, lines))
    if not duties:
        return None
    own, explained = _own_cycles(lines)
    best = Cycle(dates, lines, own) if explained >= _LEAST_EXPLAINED * duties else None
    for lag in _LAGS:
        # So long a lag leaves the middle days uncompared, and would win by overlooking a swap there.
        overlooks_days = best and 2 * lag > len(dates)
        if overlooks_days or len(dates) - lag < WEEK_DAYS:
            break
        to_beat = explained + _CLEAR_MARGIN * duties if best else _LEAST_EXPLAINED * duties
        follows, by_succession = _succession(lines, lag, to_spare=duties - to_beat)
        if follows and _keeps_every_shift(option := Cycle(dates, lines, follows)):
            best, explained = option, by_succession
    return best


def _codes(line: TypedLine, dates: Sequence[date], service: DateSpan) -> Codes:
    return tuple(line.on(on).code if on in service and not line.on(on).is_away else None for on in dates)


def continued(roster: TypedRoster, cycle: Cycle, until: date) -> TypedRoster:
    """With the cycle's cells up to a date, spelt as the roster spells them."""
    lines = []
    for place, line in enumerate(roster.lines):
        days = dict(line.days)
        for day, on in enumerate(dates_between(roster.last + ONE_DAY, until), len(cycle.dates)):
            source = cycle.source(place, day)
            days[on] = roster.lines[source.line].on(cycle.dates[source.day]) if source else Said()
        lines.append(replace(line, days=days))
    return TypedRoster(roster.first, until, tuple(lines))


def _around(codes: Codes, day: int) -> _Around:
    return _Around(codes[max(day - _DAYS_AROUND, 0) : day], codes[day + 1 : day + 1 + _DAYS_AROUND])


def _duties(codes: Iterable[str | None]) -> int:
    return sum(code not in (None, OFF) for code in codes)


def _exceptions(codes: Codes, length: int) -> int | None:
    """The cells that differ from their like in the other rounds; None if they are too many, or too few are compared."""
    exceptions = compared = duties_compared = 0
    for place in range(length):
        seen = [code for code in codes[place::length] if code is not None]
        if len(seen) > 1:
            exceptions += len(seen) - max(map(seen.count, set(seen)))
            compared += len(seen) - 1
            duties_compared += min(_duties(seen), len(seen) - 1)
    is_shown = compared >= _LEAST_OVERLAP and duties_compared >= _LEAST_DUTIES_COMPARED
    return exceptions if is_shown and exceptions <= _MOST_EXCEPTIONS * duties_compared else None


def _fitting_lengths(codes: Codes) -> dict[int, int]:
    """The cycles in which a line repeats its own days, each with its exceptions."""
    lengths = range(2, min(len(codes) - _LEAST_OVERLAP, _LONGEST_CYCLE) + 1)
    return {length: odd for length in lengths if (odd := _exceptions(codes, length)) is not None}


def _plainest(exceptions: Mapping[int, int]) -> int:
    return min(exceptions, key=lambda length: length + _WEIGHT_OF_AN_EXCEPTION * exceptions[length])


def _own_cycles(lines: Sequence[Codes]) -> tuple[dict[int, _Follows], int]:
    """For those who repeat their own days; and the duties that this explains."""
    fitting = {codes: _fitting_lengths(codes) for codes in set(lines)}
    votes = Counter(_plainest(fitting[codes]) for codes in lines if fitting[codes])
    usual = votes.most_common(1)[0][0] if votes else 0
    follows, explained = {}, 0
    for place, codes in enumerate(lines):
        options = fitting[codes]
        if not options:
            continue
        length = _plainest(options)
        if usual in options and options[usual] <= options[length] + 1:
            length = usual
        # A length of one's own is chance, unless the roster holds it twice.
        if length == usual or 2 * length <= len(codes):
            follows[place] = _Follows(place, length)
            explained += _duties(codes) - options[length]
    return follows, explained


def _succession(lines: Sequence[Codes], lag: int, to_spare: float) -> tuple[dict[int, _Follows], int]:
    """Whom each follows at this lag, and the duties explained. Nobody, if more than `to_spare` are not."""
    leaders = {codes: place for place, codes in enumerate(lines) if _duties(codes)}
    follows, unexplained = {}, 0
    for place, codes in enumerate(lines):
        if fit := _best_fit(codes, leaders, lag):
            follows[place] = _Follows(fit.leader, lag)
            unexplained += fit.misfits
        else:
            unexplained += _duties(codes)
        if unexplained > to_spare:
            return {}, 0
    return follows, sum(map(_duties, lines)) - unexplained


def _best_fit(codes: Codes, leaders: Mapping[Codes, int], lag: int) -> _Fit | None:
    fits = [_Fit(odd, leader) for ahead, leader in leaders.items() if (odd := _misfits(codes, ahead, lag)) is not None]
    return min(fits, default=None)


def _misfits(codes: Codes, ahead: Codes, lag: int) -> int | None:
    pairs = [pair for pair in zip(codes[lag:], ahead, strict=False) if None not in pair]
    on_duty = [pair for pair in pairs if pair != (OFF, OFF)]
    misfits = sum(own != other for own, other in on_duty)
    is_shown = len(pairs) >= _LEAST_OVERLAP and (bool(on_duty) or _duties(codes) > 0)
    return misfits if is_shown and misfits <= _MOST_EXCEPTIONS * len(on_duty) else None


def _keeps_every_shift(cycle: Cycle) -> bool:
    """Lines that only happen to follow each other soon leave a shift empty, or have far more or fewer duties."""
    known, lines = len(cycle.dates), range(len(cycle.lines))
    ahead = range(known, known + 2 * max(_LAGS))
    continuing = {day: [cycle.code(line, day) for line in lines] for day in ahead}
    for day, codes in continuing.items():
        alike = [{line[earlier] for line in cycle.lines} for earlier in range(day % WEEK_DAYS, known, WEEK_DAYS)]
        always_worked = {code for code in set.intersection(*alike) if code and parse_duty(code)}
        if not always_worked.issubset(codes):
            return False
    daily = sum(map(_duties, cycle.lines)) / known
    return sum(map(_duties, continuing.values())) / len(ahead) >= _LEAST_EXPLAINED * daily
