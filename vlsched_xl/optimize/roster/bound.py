"""A lower bound on the weekly cost of any roster with these shifts.

The relaxation keeps the days-off patterns, hours, training, target and hold-over share. It drops
squads, keeps rest only in the aggregate and allows fractions of people, so no real roster can cost less.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ...model.clock import DAY, HOUR, PERIOD_DAYS
from ...model.shifts import LONGEST_PART_TIME
from ..solver import INFINITY
from .brief import TRAIN, Brief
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


class _Duty(NamedTuple):
    """A band, or training, on one day."""

    day: int
    band: int
    length: int
    latest_start: int
    earliest_end: int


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
        least, too_long = self.brief.average_lengths(first)
        at_work = [program.row(0, 0) for _ in range(PERIOD_DAYS)]
        trained, enough, not_too_many = program.row(0, 0), program.row(0), program.row(high=0)
        duties = self._duties(lengths, least)
        rested = self._rest_rows(duties)
        for pattern in alike:
            rows: dict[int, float] = {at_work[day]: -1 for day in pattern.days}
            rows |= {self.staffing.heads: 1, trained: -settings.training_days}
            rows |= {enough: -least * len(pattern.days) / HOUR, not_too_many: -too_long * len(pattern.days) / HOUR}
            rows |= {row: -1 for row, (day, _) in rested.items() if {day, (day + 1) % PERIOD_DAYS} & pattern.days}
            self._guards.append(program.column(0, rows))
        for duty in duties:
            hours = duty.length / HOUR
            rows = {at_work[duty.day]: 1, enough: hours, not_too_many: hours}
            rows |= {row: 1 for row, (_, clashing) in rested.items() if duty in clashing}
            if duty.band == TRAIN:
                self._training[program.column(hours, rows | {trained: 1} | self.staffing.paid_training(hours))] = hours
            else:
                program.column(0, rows | {self.staffing.supply[duty.day, duty.band]: -1})

    def _duties(self, lengths: list[int], least: float) -> list[_Duty]:
        brief, start = self.brief, self.brief.settings.training_start
        found = [
            _Duty(day, index, band.length, band.last_end - band.length, band.first_start + band.length)
            for (day, index), band in brief.cells.items()
            if band.length in lengths
        ]
        # Training is as long as the longest shift, which is no shorter than the average.
        days = filter(brief.may_train, range(PERIOD_DAYS))
        return found + [_Duty(day, TRAIN, n, start, start + n) for day in days for n in lengths if n >= least]

    def _rest_rows(self, duties: list[_Duty]) -> dict[int, tuple[int, set[_Duty]]]:
        """Those who end late one day and those who start early the next are different people.

        Returns each row's day, and the duties of which a guard can have only one.
        """
        rows, rest = {}, self.brief.settings.min_rest
        for day in range(PERIOD_DAYS):
            today, tomorrow = ([duty for duty in duties if duty.day == on] for on in (day, (day + 1) % PERIOD_DAYS))
            too_early: set[_Duty] = set()
            for end in sorted({duty.earliest_end for duty in today}):
                if (early := {duty for duty in tomorrow if DAY + duty.latest_start - end < rest}) != too_early:
                    too_early, late = early, {duty for duty in today if duty.earliest_end >= end}
                    rows[self.staffing.program.row(high=0)] = day, early | late
        return rows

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
