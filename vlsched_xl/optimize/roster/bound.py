"""A lower bound on the weekly cost of any roster with these shifts.

The relaxation keeps the days-off patterns, hours, training, target and hold-over share. It drops
squads and rest and allows fractions of people, so no real roster can cost less.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

from ...model.clock import HOUR, PERIOD_DAYS
from ...model.shifts import LONGEST_PART_TIME
from ..solver import INFINITY
from .brief import Brief
from .patterns import Pattern
from .staffing import Staffing


@dataclass(frozen=True)
class Estimate:
    """The relaxation's optimum. Hours and cost are per week."""

    guards: float
    cost: float
    hold_hours: float
    paid_hours: float
    short_hours: float
    sound: bool


class Relaxation:
    def __init__(self, brief: Brief) -> None:
        self.brief = brief
        self._lengths = sorted({shift.length for shift in brief.scheme.shifts})
        self.staffing = Staffing(brief, rest=False)
        self._guards: list[int] = []
        self._training: dict[int, float] = {}
        kinds = defaultdict(list)
        for pattern in brief.patterns:
            kinds[pattern.part_time, len(pattern.days)].append(pattern)
        for alike in kinds.values():
            self._add_guards(alike)

    def _add_guards(self, alike: list[Pattern]) -> None:
        """Guards with the same number of duties, whose hours are pooled."""
        program, settings, first = self.staffing.program, self.brief.settings, alike[0]
        lengths = [n for n in self._lengths if (n <= LONGEST_PART_TIME) == first.part_time]
        least, too_long = first.average_lengths(settings)
        at_work = [program.row(0, 0) for _ in range(PERIOD_DAYS)]
        trained, enough, not_too_many = program.row(0, 0), program.row(0), program.row(high=0)
        for pattern in alike:
            rows: dict[int, float] = {at_work[day]: -1 for day in pattern.days}
            rows |= {self.staffing.heads: 1, trained: -settings.training_days}
            rows |= {enough: -least * len(pattern.days) / HOUR, not_too_many: -too_long * len(pattern.days) / HOUR}
            self._guards.append(program.column(0, rows))
        for cell, supply in self.staffing.supply.items():
            if (length := self.brief.cells[cell].length) in lengths:
                hours = length / HOUR
                program.column(0, {supply: -1, at_work[cell[0]]: 1, enough: hours, not_too_many: hours})
        # Training is as long as the longest shift, which is no shorter than the average.
        for hours in (length / HOUR for length in lengths if length >= least):
            for day in filter(self.brief.may_train, range(PERIOD_DAYS)):
                rows = {at_work[day]: 1, trained: 1, enough: hours, not_too_many: hours}
                self._training[program.column(hours, rows | self.staffing.paid_training(hours))] = hours

    def estimate(self, guards: int | None = None) -> Estimate | None:
        """The optimum, with exactly this many guards if given; None where the rules allow no line."""
        program, staffing = self.staffing.program, self.staffing
        if guards is not None:
            program.limit_row(staffing.heads, guards, guards)
        if math.isinf(program.relax()):
            return None
        values = program.values
        training = float(sum(values[column] * hours for column, hours in self._training.items()))
        shifts = float(sum(values[column] * work[1].length / HOUR for work, column in staffing.work.items()))
        holds = staffing.hold_hours()
        return Estimate(
            guards=float(values[self._guards].sum()),
            cost=(staffing.wages() + training) / 2,
            hold_hours=holds / 2,
            paid_hours=(shifts + training + holds) / 2,
            short_hours=staffing.short_hours() / 2,
            sound=staffing.sound,
        )

    def fewest_guards(self) -> float:
        """The least force, with fractions, that meets the target within the hold-over share."""
        program = self.staffing.program
        program.limit([*self.staffing.short, self.staffing.excess_holds], 0, 0)
        program.minimise_sum(self._guards)
        return program.relax()

    def lower_bound(self, guards: float) -> float:
        """Guards come whole: there are fewer or more than the fractional optimum. Call this last."""
        program, bounds = self.staffing.program, []
        for low, high in ((0, math.floor(guards + 1e-6)), (math.ceil(guards - 1e-6), INFINITY)):
            program.limit_row(self.staffing.heads, low, high)
            bounds.append(program.relax() / 2)
        return min(bounds)
