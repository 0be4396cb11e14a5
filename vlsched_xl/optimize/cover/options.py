"""The single changes of duty that would help to fill a gap: hold-overs, moves and call-ins."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...model.clock import DAY, HOUR
from ...model.codes import OFF, TRAINING, Duty, is_duty, parse_duty
from ...model.coverage import Coverage
from ...model.judge import Judge
from ...model.margins import Effect, Margins
from ...model.payroll import Payroll
from ...model.row import Entry, Row
from ...model.rules import Breach
from .hardship import hardship
from .helpful import HelpfulDuties

# In billable hours; they only break ties.
_ANY_CHANGE = 0.2
_PER_HOUR_OF_OVERTIME_SO_FAR = 0.02
# Dearer than any other cover, and cheaper than a quarter of an hour unmanned.
_LAST_RESORT = 150.0
# Of the people who could make one kind of change, so many are considered for each person who is missing.
_CANDIDATES_PER_GAP = 3


@dataclass(frozen=True, eq=False)
class Option:
    row: Row
    day: int
    duty: Duty
    # 1 where the person would now be on post and -1 where no longer.
    effect: Effect
    weight: float


class OptionFinder:
    def __init__(self, coverage: Coverage, judge: Judge, payroll: Payroll, first_day: int) -> None:
        self.coverage = coverage
        self.margins = Margins(coverage)
        self.judge = judge
        self.payroll = payroll
        self.schedule = coverage.schedule
        max_hold = max(judge.settings_for(row).max_hold for row in self.schedule.rows)
        self._helpful = HelpfulDuties(coverage, first_day, max_hold)
        self._breaches_now: dict[str, set[Breach]] = {}

    def is_legal(self, row: Row, changed: Row) -> bool:
        """No new breach, none made worse, and no more hours than the contract allows."""
        if self.judge.goes_beyond_contract(row, changed):
            return False
        found = self.judge.duty_breaches(changed)
        if not found:
            return True
        if row.id not in self._breaches_now:
            self._breaches_now[row.id] = set(self.judge.duty_breaches(row))
        return self._breaches_now[row.id].issuperset(found)

    def options(self, people: Sequence[Row]) -> list[Option]:
        """For each kind of change, the few cheapest people who could make it."""
        alike = defaultdict(list)
        for row in people:
            alike[self.judge.case(row), self.schedule.people.named(row.name).licences].append(row)
        kinds = defaultdict(list)
        for rows in alike.values():
            for option in self._options_of_alike(rows):
                row, day = option.row, option.day
                skills = self.coverage.skills_of(row, day), self.coverage.skills_of(row, day + 1)
                kinds[day, row.cells[day], option.duty, skills].append(option)
        most_missing = -min(self.coverage.spare)
        enough = _CANDIDATES_PER_GAP * (most_missing + 1)
        return [option for kind in kinds.values() for option in sorted(kind, key=lambda one: one.weight)[:enough]]

    def without_waste(self, chosen: Sequence[Option]) -> list[Option]:
        """Rounding can leave a change, or an hour of hold-over, that fills nothing which the others do not."""
        margins = Margins(self.coverage)
        for option in chosen:
            margins.make(option.effect)
        kept = []
        for option in sorted(chosen, key=lambda option: -option.weight):
            for lesser in self._lesser(option):
                change = _difference(option.effect, lesser.effect if lesser else {})
                if not margins.would_harm(change):
                    margins.make(change)
                    if lesser:
                        kept.append(lesser)
                    break
        return kept

    def _lesser(self, option: Option) -> Iterator[Option | None]:
        """No change at all, then the same shift with each longer hold-over, and last the option itself."""
        yield None
        for hold in range(0, option.duty.hold, HOUR):
            duty = option.duty.held(hold)
            yield replace(option, duty=duty, effect=self._effect(option.row, option.day, duty))
        yield option

    def _effect(self, row: Row, day: int, duty: Duty) -> Effect:
        now, then = self.coverage.slots_of(row), self.coverage.slots_of(row.with_cells({day: duty.code}))
        return self.margins.effect(row, gained=then - now, lost=now - then)

    def _options_of_alike(self, rows: Sequence[Row]) -> Iterator[Option]:
        first = rows[0]
        hours_now, days_now = self.payroll.hours(first), self.judge.timeline(first)
        tie_break = _ANY_CHANGE + _PER_HOUR_OF_OVERTIME_SO_FAR * _overtime_so_far(first)
        # By day and shift. A longer hold-over is never more legal than a shorter one.
        refused: dict[tuple[int, Duty], int] = {}
        for day, duty in self._helpful.changes(first):
            if duty.hold >= refused.get((day, duty.held(0)), DAY):
                continue
            changed = first.with_cells({day: duty.code})
            if not self.is_legal(first, changed):
                refused[day, duty.held(0)] = duty.hold
                continue
            effect = self._effect(first, day, duty)
            extra_hours = max(0.0, self.payroll.hours(changed) - hours_now)
            if first.cells[day] == TRAINING:
                extra_hours += first.training / HOUR  # it has to be made up on another day
            reluctance = tie_break + hardship(days_now, self.judge.timeline(changed), day)
            if _was_given_off(first.entries[day]):
                reluctance += _LAST_RESORT
            for row in rows:
                weight = extra_hours * self.payroll.relative_wage(row) + reluctance
                yield Option(row=row, day=day, duty=duty, effect=effect, weight=weight)


def _difference(old: Effect, new: Effect) -> Effect:
    return {need: new.get(need, 0) - old.get(need, 0) for need in {*old, *new}}


def _was_given_off(entry: Entry) -> bool:
    """Whether OFF was typed over a planned duty, as for a swap."""
    return entry.cell == OFF and is_duty(entry.plan)


def _overtime_so_far(row: Row) -> float:
    """Hours of hold-overs and call-ins, as a measure of whose turn it is."""
    minutes = 0
    for entry in row.entries:
        if duty := parse_duty(entry.cell):
            minutes += duty.end - duty.start if entry.is_call_in else duty.hold
    return minutes / HOUR
