"""The part that all roster programs share: people in each cell work its shifts and cover the slots."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ...model.clock import DAY, HOUR, PERIOD_DAYS
from ...model.codes import Duty
from ...model.shifts import Shift
from ..solver import INFINITY, Program
from ..stretches import Stretch, stretches, undominated
from .brief import DAY_OFF, Brief, Cell

# Prices per person and hour. An unmanned slot outweighs a new guard hired for that slot alone.
_UNMANNED = 600.0
_EXCESS_HOLD = 300.0
_SPENT_ALLOWANCE = 0.4

Work = tuple[Cell, Shift, int]  # and the hours of hold-over


class Staffing:
    """Columns for each shift and hold-over. Callers add columns that supply people to `supply` rows."""

    def __init__(self, brief: Brief, rest: bool = True, tally: Iterable[tuple[int, Duty]] = ()) -> None:
        self.brief, self.program = brief, Program()
        program, settings, cells = self.program, brief.settings, brief.cells
        # Rows that count the people on a day's shift, for callers that reward keeping them there.
        self.tally = {key: program.row(0) for key in tally}
        self.supply = {cell: program.row(0, 0) for cell in cells}
        self.heads = program.row(brief.force or 0, settings.guards_available or INFINITY)
        # Row (cell, h): whoever may not stay h hours must be among those who stay fewer.
        holds = range(settings.max_hold + 1)
        self._rest = {(cell, hours): program.row(0) for cell in cells for hours in holds[1:] if rest}
        self._share = None if brief.force else settings.hold_share
        self._holds = program.row(high=0) if self._share is not None else program.row()
        self.excess_holds = program.column(_EXCESS_HOLD, {self._holds: -1})
        self.short: dict[int, list[int]] = {}  # column: the slots that it leaves short
        works = [(cell, shift, hold) for cell, band in cells.items() for shift in band.shifts for hold in holds]
        covered = self._cover_rows(works)
        self.work = {work: self._work_column(work, covered[index]) for index, work in enumerate(works)}

    def _cover_rows(self, works: list[Work]) -> dict[int, list[int]]:
        """Add the rows that cover the slots, and return each column's rows."""
        brief = self.brief
        spells = [(day * DAY + s.start, day * DAY + s.end + hold * HOUR) for (day, _), s, hold in works]
        found = stretches(brief.target, spells)
        covered = defaultdict(list)
        for stretch in found if brief.force else undominated(found):
            for row in self._freeze_rows(stretch) if brief.force else [self._row(stretch.need, stretch.slots)]:
                for index in stretch.covering:
                    covered[index].append(row)
        return covered

    def _row(self, need: int, slots: list[int]) -> int:
        row = self.program.row(need)
        price = _UNMANNED * len(slots) * self.brief.minimum.slot / HOUR
        self.short[self.program.column(price, {row: 1})] = slots
        return row

    def _freeze_rows(self, stretch: Stretch) -> list[int]:
        """A freeze may leave slots short, so each level of the minimum counts for the time that it lasts."""
        minimum, target = self.brief.minimum, self.program.row(stretch.need)
        self.program.column(_SPENT_ALLOWANCE * len(stretch.slots) * minimum.slot / HOUR, {target: 1})
        levels = sorted({minimum.people[slot] for slot in stretch.slots} - {0})
        at_level = {level: [s for s in stretch.slots if minimum.people[s] == level] for level in levels}
        return [target, *(self._row(level, slots) for level, slots in at_level.items())]

    def _work_column(self, work: Work, covered: list[int]) -> int:
        cell, shift, hold = work
        rows: dict[int, float] = dict.fromkeys(covered, 1)
        rows[self.supply[cell]] = 1
        if (key := (cell[0], Duty(shift.start, shift.length))) in self.tally:
            rows[self.tally[key]] = 1
        rows[self._holds] = hold - (self._share or 0) * (shift.length / HOUR + hold)
        for hours in range(hold + 1, self.brief.settings.max_hold + 1) if self._rest else ():
            rows[self._rest[cell, hours]] = 1
        return self.program.column(self.brief.tariff.shift(cell[0], shift, hold), rows)

    def supplied(self, first_day: int, steps: Sequence[int], then: int = DAY_OFF) -> dict[int, float]:
        """The coefficients of one guard who works these days, followed by `then`."""
        rows: dict[int, float] = {}
        for day, (step, tomorrow) in enumerate(zip(steps, (*steps[1:], then), strict=True), first_day):
            if step >= 0:
                cell = day % PERIOD_DAYS, step
                rows[self.supply[cell]] = -1
                for hours in range(self.brief.safe_hold(day, step, tomorrow), self.brief.settings.max_hold):
                    rows[self._rest[cell, hours + 1]] = -1
        return rows

    def paid_training(self, hours: float) -> dict[int, float]:
        """Training counts among the paid hours that hold-overs are a share of."""
        return {self._holds: -(self._share or 0) * hours}

    @property
    def sound(self) -> bool:
        """The solution breaks no rule. In a freeze, short slots are reported instead."""
        return bool(self.brief.force) or not (self.short_slots() or self.program.values[self.excess_holds] > 1e-6)

    def short_slots(self) -> list[int]:
        values = self.program.values
        return [slot for column, slots in self.short.items() if values[column] > 1e-6 for slot in slots]

    def short_hours(self) -> float:
        values, hours = self.program.values, self.brief.minimum.slot / HOUR
        return float(sum(values[column] * len(slots) * hours for column, slots in self.short.items()))

    def hold_hours(self) -> float:
        values = self.program.values
        return float(sum(values[column] * hold for (_, _, hold), column in self.work.items()))

    def wages(self) -> float:
        values, price = self.program.values, self.brief.tariff.shift
        used = ((work, values[column]) for work, column in self.work.items() if values[column])
        return float(sum(price(cell[0], shift, hold) * people for (cell, shift, hold), people in used))
