"""A lower bound on the weekly cost of any roster with these shifts.

The relaxation keeps the days-off patterns, hours, training, target, reserve, steadiness and hold-over
share. It drops squads and the rules that turn on the order of shifts, keeps rest only in the aggregate and
allows fractions of people, so no real roster on those days off can cost less.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...model.clock import HOUR
from ...model.period import CYCLE_DAYS, CYCLE_WEEKS
from ...model.rules.rest import spare_rest_overnight
from ...model.shifts import LONGEST_PART_TIME
from ...optimize.program import INFINITY
from .bands import TRAIN, Window
from .patterns import Pattern
from .spec import RosterSpec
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


class _Step(NamedTuple):
    """A band, or training, on one day."""

    day: int
    band: int
    length: int
    latest_start: int
    earliest_end: int

    def leaves_rest_before(self, tomorrow: "_Step", min_rest: int) -> bool:
        """With the most favourable starts of both."""
        return spare_rest_overnight(self.earliest_end, tomorrow.latest_start, min_rest) >= 0


class _Clash(NamedTuple):
    """Steps of a day and the next, of which one guard can have only one."""

    day: int
    steps: set[_Step]

    @property
    def days(self) -> set[int]:
        return {self.day, (self.day + 1) % CYCLE_DAYS}


class _Run(NamedTuple):
    """A run of working days, and whether it is known to hold its line's training day."""

    days: range
    trains: bool


class _Pool(NamedTuple):
    """The rows that a kind of guards share."""

    trained: int
    enough_hours: int
    no_shift_too_many: int


class _WindowRows(NamedTuple):
    """The rows that tie a window's runs to its steps."""

    # By day.
    at_work: list[int]
    rested: dict[int, _Clash]
    # By day; none where training days are pooled.
    in_training: list[int]


class Relaxation:
    """Training days are pooled, so one line may take another's.

    `own_training` forbids that, and is slower. It is only for lines with exactly one training day.
    """

    def __init__(self, spec: RosterSpec, own_training: bool = False) -> None:
        self.spec = spec
        self._own_training = own_training
        self._lengths = sorted({shift.length for shift in spec.scheme.shifts})
        self.staffing = Staffing(spec, rest=False)
        self._guards: list[int] = []
        self._training_hours: dict[int, float] = {}
        kinds = defaultdict(list)
        for pattern in spec.patterns:
            kinds[pattern.part_time, len(pattern.days)].append(pattern)
        for alike in kinds.values():
            self._add_guards(alike)

    def _add_guards(self, alike: list[Pattern]) -> None:
        """Guards with the same number of duties: those who are steady in each window, and those who change."""
        windows = range(len(self.spec.windows))
        for window in windows:
            self._add_pool(alike, [window])
        if len(windows) > 1:
            self._add_pool(alike, windows)

    def _add_pool(self, alike: list[Pattern], windows: Sequence[int]) -> None:
        """Their hours and their training are pooled. Each run of days lies in one of the windows."""
        program, first = self.staffing.program, alike[0]
        lengths = [length for length in self._lengths if (length <= LONGEST_PART_TIME) == first.part_time]
        least, too_long = self.spec.average_lengths(first)
        pool = _Pool(trained=program.balanced(), enough_hours=program.at_least(0), no_shift_too_many=program.at_most(0))
        # Training goes by the longest shift, which is no shorter than the average.
        long_enough = [length for length in lengths if self.spec.mean_length(first, length) >= least - 1e-9]
        trainings = sorted(set(map(self.spec.training, long_enough)))
        lines = [(pattern, own_runs) for pattern in alike for own_runs in self._runs_of(pattern)]
        runs = {run: program.balanced() for _, own_runs in lines for run in own_runs}
        for window in windows:
            self._add_window(runs, self._steps(self.spec.windows[window], lengths, trainings), pool)
        for pattern, own_runs in lines:
            rows = self.staffing.counted(steady=len(windows) == 1) | {runs[run]: -1 for run in own_runs}
            rows[pool.trained] = -self.spec.settings.training_days
            rows[pool.enough_hours] = -least * len(pattern.days) / HOUR
            rows[pool.no_shift_too_many] = -too_long * len(pattern.days) / HOUR
            self._guards.append(program.column(0, rows))

    def _runs_of(self, pattern: Pattern) -> list[list[_Run]]:
        """The pattern's runs, once for each that might hold the training day."""
        with_training = pattern.runs if self._own_training else [None]
        return [[_Run(days, trains=days == chosen) for days in pattern.runs] for chosen in with_training]

    def _add_window(self, runs: Mapping[_Run, int], steps: list[_Step], pool: _Pool) -> None:
        """Those who work their runs in one window take one of its steps on each day."""
        program = self.staffing.program
        window = _WindowRows(
            at_work=[program.balanced() for _ in range(CYCLE_DAYS)],
            rested={program.at_most(0): clash for clash in self._clashes(steps)},
            in_training=[program.balanced() for _ in range(CYCLE_DAYS)] if self._own_training else [],
        )
        for run, row in runs.items():
            self._add_run(run, row, steps, window)
        for step in steps:
            self._add_step(step, window, pool)

    def _add_run(self, run: _Run, own_row: int, steps: list[_Step], window: _WindowRows) -> None:
        program, days = self.staffing.program, {day % CYCLE_DAYS for day in run.days}
        rows: dict[int, float] = {own_row: 1} | {window.at_work[day]: -1 for day in days}
        rows |= {row: -1 for row, clash in window.rested.items() if clash.days & days}
        if run.trains:
            for day in self._training_days(run.days, steps):
                program.column(0, rows | {window.in_training[day]: -1})
        else:
            program.column(0, rows)

    def _add_step(self, step: _Step, window: _WindowRows, pool: _Pool) -> None:
        program, hours = self.staffing.program, step.length / HOUR
        rows = {window.at_work[step.day]: 1, pool.enough_hours: hours, pool.no_shift_too_many: hours}
        rows |= {row: 1 for row, clash in window.rested.items() if step in clash.steps}
        if step.band != TRAIN:
            program.column(0, rows | {self.staffing.supply[step.day, step.band]: -1})
            return
        if self._own_training:
            rows[window.in_training[step.day]] = 1
        column = program.column(hours, rows | {pool.trained: 1} | self.staffing.paid_training(hours))
        self._training_hours[column] = hours

    def _training_days(self, run: range, steps: list[_Step]) -> list[int]:
        """The days of a run on which training leaves rest after some shift, and before some shift."""
        min_rest = self.spec.settings.min_rest
        shifts = [step for step in steps if step.band != TRAIN]
        trainings = [step for step in steps if step.band == TRAIN]

        def fits(training: _Step, day: int) -> bool:
            rest_before = any(shift.leaves_rest_before(training, min_rest) for shift in _on(day - 1, shifts))
            rest_after = any(training.leaves_rest_before(shift, min_rest) for shift in _on(day + 1, shifts))
            return (rest_before or day == run[0]) and (rest_after or day == run[-1])

        return sorted({training.day for day in run for training in _on(day, trainings) if fits(training, day)})

    def _steps(self, window: Window, lengths: list[int], trainings: list[int]) -> list[_Step]:
        found = []
        for (day, index), band in self.spec.bands.items():
            if index in window and band.length in lengths:
                latest_start, earliest_end = band.last_end - band.length, band.first_start + band.length
                found.append(_Step(day, index, band.length, latest_start, earliest_end))
        start = self.spec.settings.training_start
        for day in filter(self.spec.may_train, range(CYCLE_DAYS)):
            found += [_Step(day, TRAIN, length, start, start + length) for length in trainings]
        return found

    def _clashes(self, steps: list[_Step]) -> list[_Clash]:
        """Those who end late one day and those who start early the next are different people."""
        found, limit = [], self.spec.settings.min_rest
        for day in range(CYCLE_DAYS):
            today, tomorrow = _on(day, steps), _on(day + 1, steps)
            known: set[_Step] = set()
            for end in sorted({step.earliest_end for step in today}):
                early = {step for step in tomorrow if spare_rest_overnight(end, step.latest_start, limit) < 0}
                if early != known:
                    known = early
                    found.append(_Clash(day, early | {step for step in today if step.earliest_end >= end}))
        return found

    def estimate(self, guards: int | None = None) -> Estimate | None:
        """The optimum, with exactly this many guards if given; None where the rules allow no line."""
        program, staffing = self.staffing.program, self.staffing
        if guards is not None:
            program.limit_row(staffing.heads, guards, guards)
        if math.isinf(program.relax()):
            return None
        values, people = program.values, staffing.people()
        training = float(sum(values[column] * hours for column, hours in self._training_hours.items()))
        shifts = sum(count * turn.shift.length / HOUR for turn, count in people.items())
        holds = sum(count * turn.hold for turn, count in people.items())
        return Estimate(
            guards=float(values[self._guards].sum()),
            cost=(staffing.wages() + training) / CYCLE_WEEKS,
            hold_hours=holds / CYCLE_WEEKS,
            paid_hours=(shifts + training + holds) / CYCLE_WEEKS,
            short_hours=staffing.short_hours() / CYCLE_WEEKS,
            sound=staffing.sound,
        )

    def fewest_guards(self) -> float:
        """The least force, with fractions, that meets the target within the hold-over share."""
        program = self.staffing.program
        program.limit(self.staffing.faults, 0, 0)
        program.minimise_sum(self._guards)
        return program.relax()

    def lower_bound(self, guards: float) -> float:
        """Guards come whole: there are fewer or more than the fractional optimum. Call this last."""
        program, bounds = self.staffing.program, []
        for low, high in ((0, math.floor(guards + 1e-6)), (math.ceil(guards - 1e-6), INFINITY)):
            program.limit_row(self.staffing.heads, low, high)
            bounds.append(program.relax() / CYCLE_WEEKS)
        return min(bounds)


def with_free_hold_overs(spec: RosterSpec) -> Estimate | None:
    """The optimum with no limit on their share, nor on the guards."""
    return Relaxation(spec.unlimited().with_settings(hold_share=None)).estimate()


def _on(day: int, steps: list[_Step]) -> list[_Step]:
    return [step for step in steps if step.day == day % CYCLE_DAYS]
