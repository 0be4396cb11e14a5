"""The part that all roster programs share: the people in each band work its shifts and cover the slots."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ...model.clock import DAY, HOUR
from ...model.codes import Duty
from ...model.demand import Demand
from ...model.shifts import Shift
from ...optimize.program import INFINITY, Program
from ...optimize.stretches import Stretch, stretches, undominated
from .bands import BandDay, Route
from .spec import RosterSpec

# Prices per person and hour. An unmanned slot outweighs a new guard hired for that slot alone.
_UNMANNED = 600.0
_EXCESS_HOLD = 300.0
_EXCESS_CHANGER = 3000.0
_SPENT_ALLOWANCE = 0.4


class Turn(NamedTuple):
    """One way to work a band on one day: a shift, and so many hours of hold-over."""

    day: int
    band: int
    shift: Shift
    hold: int

    @property
    def band_day(self) -> BandDay:
        return self.day, self.band

    @property
    def start(self) -> int:
        return self.day * DAY + self.shift.start

    @property
    def shift_end(self) -> int:
        return self.day * DAY + self.shift.end

    @property
    def end(self) -> int:
        return self.shift_end + self.hold * HOUR


@lru_cache(maxsize=8)
def _binding(demand: Demand, spells: tuple[tuple[int, int], ...]) -> list[Stretch]:
    """A search makes many programs for the same shifts."""
    return undominated(stretches(demand, spells))


class Staffing:
    """A column for each turn. Callers add the columns that supply people to the `supply` rows."""

    def __init__(self, spec: RosterSpec, rest: bool = True, tally: Iterable[tuple[int, Duty]] = ()) -> None:
        self.spec = spec
        self.program = program = Program()
        self._share = None if spec.force else spec.settings.hold_share
        # The column for each unmanned stretch, with the slots that it leaves short.
        self._short: dict[int, list[int]] = {}

        # The people on a day's shift, for callers that reward keeping them there.
        self.tally = {key: program.at_least(0) for key in tally}
        # Everyone who is supplied to a band works one of its turns.
        self.supply = {band_day: program.balanced() for band_day in spec.bands}
        self.heads = program.between(spec.force or 0, spec.settings.guards_available or INFINITY)
        # Each steady guard adds to this what each of the others takes from it.
        self._steady_enough = program.at_least(0) if spec.steady_share else None
        excused = {} if self._steady_enough is None else {self._steady_enough: 1}
        self._excess_changers = program.column(_EXCESS_CHANGER, excused)
        self._may_not_stay = self._rest_rows() if rest else {}
        self._hold_share = program.at_most(INFINITY if self._share is None else 0)
        self._excess_holds = program.column(_EXCESS_HOLD, {self._hold_share: -1})
        turns = list(self._turns())
        reached = self._coverage_rows(turns)
        self.turns = {turn: self._turn_column(turn, reached[index]) for index, turn in enumerate(turns)}

    def _turns(self) -> Iterator[Turn]:
        for (day, index), band in self.spec.bands.items():
            for shift in band.shifts:
                for hold in range(self.spec.settings.max_hold + 1):
                    yield Turn(day, index, shift, hold)

    def _rest_rows(self) -> dict[tuple[BandDay, int], int]:
        """For each band and number of hours: whoever may not stay so long is among those who stay less."""
        holds = range(1, self.spec.settings.max_hold + 1)
        return {(band_day, hours): self.program.at_least(0) for band_day in self.spec.bands for hours in holds}

    def _coverage_rows(self, turns: list[Turn]) -> dict[int, list[int]]:
        """Every stretch has its people. Returns the rows that each turn enters, by its index."""
        target, spells = self.spec.target, tuple((turn.start, turn.end) for turn in turns)
        reached: dict[int, list[int]] = defaultdict(list)
        for stretch in stretches(target, spells) if self.spec.force else _binding(target, spells):
            rows = self._freeze_rows(stretch) if self.spec.force else [self._manned_row(stretch.need, stretch.slots)]
            for index in stretch.covering:
                reached[index] += rows
        if reserve := self.spec.held_by_shifts:
            for stretch in _binding(reserve, tuple((turn.start, turn.shift_end) for turn in turns)):
                row = self._manned_row(stretch.need, stretch.slots)
                for index in stretch.covering:
                    reached[index].append(row)
        return reached

    def _manned_row(self, need: int, slots: list[int]) -> int:
        row = self.program.at_least(need)
        price = _UNMANNED * len(slots) * self.spec.minimum.slot / HOUR
        self._short[self.program.column(price, {row: 1})] = slots
        return row

    def _freeze_rows(self, stretch: Stretch) -> list[int]:
        """A freeze may leave slots short, so each level of the minimum counts for the time that it lasts."""
        minimum = self.spec.minimum
        rows = [self.program.at_least(stretch.need)]
        self.program.column(_SPENT_ALLOWANCE * len(stretch.slots) * minimum.slot / HOUR, {rows[0]: 1})
        for level in sorted({minimum.people[slot] for slot in stretch.slots} - {0}):
            rows.append(self._manned_row(level, [slot for slot in stretch.slots if minimum.people[slot] == level]))
        return rows

    def _turn_column(self, turn: Turn, reached: list[int]) -> int:
        rows: dict[int, float] = dict.fromkeys(reached, 1)
        rows[self.supply[turn.band_day]] = 1
        duty = Duty(turn.shift.start, turn.shift.length)
        if (turn.day, duty) in self.tally:
            rows[self.tally[turn.day, duty]] = 1
        paid_hours = turn.shift.length / HOUR + turn.hold
        rows[self._hold_share] = turn.hold - (self._share or 0) * paid_hours
        if self._may_not_stay:
            for hours in range(turn.hold + 1, self.spec.settings.max_hold + 1):
                rows[self._may_not_stay[turn.band_day, hours]] = 1
        return self.program.column(self._price(turn), rows)

    def _price(self, turn: Turn) -> float:
        return self.spec.tariff.shift(turn.day, turn.shift, turn.hold)

    def supplied(self, route: Route) -> dict[int, float]:
        """The coefficients of these days of one guard's."""
        rows: dict[int, float] = {}
        for day, most in self.spec.hold_limits(route).items():
            band_day = day, route[day]
            rows[self.supply[band_day]] = -1
            for hours in range(most + 1, self.spec.settings.max_hold + 1):
                rows[self._may_not_stay[band_day, hours]] = -1
        return rows

    def counted(self, steady: bool) -> dict[int, float]:
        """The coefficients of one guard, whatever their days."""
        rows: dict[int, float] = {self.heads: 1}
        if self._steady_enough is not None:
            rows[self._steady_enough] = steady - (self.spec.steady_share or 0)
        return rows

    def paid_training(self, hours: float) -> dict[int, float]:
        """Training counts among the paid hours that hold-overs are a share of."""
        return {self._hold_share: -(self._share or 0) * hours}

    @property
    def sound(self) -> bool:
        """The solution breaks no rule. In a freeze, short slots are reported instead."""
        values = self.program.values
        return all(values[column] <= 1e-6 for column in self.faults)

    @property
    def faults(self) -> list[int]:
        """The columns that stand for a broken rule."""
        if self.spec.force:
            return [self._excess_changers]
        return [self._excess_changers, *self._short, self._excess_holds]

    def worth(self) -> dict[BandDay, float]:
        """What one more guard in each band would save, in the solution."""
        duals = self.program.duals
        return {band_day: -float(duals[row]) for band_day, row in self.supply.items()}

    def people(self) -> dict[Turn, float]:
        """On each turn, in the solution."""
        values = self.program.values
        return {turn: float(values[column]) for turn, column in self.turns.items()}

    def short_hours(self) -> float:
        """Unmanned hours in the solution's cycle."""
        values, hours = self.program.values, self.spec.minimum.slot / HOUR
        return float(sum(values[column] * len(slots) * hours for column, slots in self._short.items()))

    def wages(self) -> float:
        """The cost of the solution's turns, in a cycle."""
        return sum(self._price(turn) * people for turn, people in self.people().items() if people)
