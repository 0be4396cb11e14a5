"""The single changes of duty that would help to fill a gap: hold-overs, moves and call-ins."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

from ...model.clock import DAY, HOUR
from ...model.codes import OFF, TRAINING, Duty, is_duty, parse_duty
from ...model.coverage import Coverage
from ...model.judge import Judge
from ...model.margins import Effect, Margins
from ...model.payroll import Payroll
from ...model.row import Entry, Row
from ...model.rules import Breach
from ...model.timeline import Timeline
from ..deadline import Deadline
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


class _Price(NamedTuple):
    """Of one change, to anyone whose days are alike."""

    effect: Effect
    extra_hours: float
    reluctance: float


class _Alike:
    """What is known of the days of people whom neither the rules nor the posts can tell apart."""

    def __init__(self, row: Row, finder: "OptionFinder") -> None:
        self._row = row
        self._finder = finder
        # By day and shift. A longer hold-over is never more legal than a shorter one.
        self._refused: dict[tuple[int, Duty], int] = {}
        self.price = cache(self._price)

    @cached_property
    def breaches(self) -> set[Breach]:
        return set(self._finder.judge.duty_breaches(self._row))

    @cached_property
    def slots(self) -> set[int]:
        return self._finder.coverage.slots_of(self._row)

    @cached_property
    def _now(self) -> tuple[float, Timeline, float]:
        tie_break = _ANY_CHANGE + _PER_HOUR_OF_OVERTIME_SO_FAR * overtime_so_far(self._row)
        return self._finder.payroll.hours(self._row), self._finder.judge.timeline(self._row), tie_break

    def _price(self, day: int, duty: Duty) -> _Price | None:
        """None for a change that is not legal."""
        row, finder = self._row, self._finder
        if duty.hold >= self._refused.get((day, duty.held(0)), DAY):
            return None
        changed = row.with_cells({day: duty.code})
        if not finder.is_legal(row, changed):
            self._refused[day, duty.held(0)] = duty.hold
            return None
        hours_now, days_now, tie_break = self._now
        extra_hours = max(0.0, finder.payroll.hours(changed) - hours_now)
        if row.cells[day] == TRAINING:
            extra_hours += row.training / HOUR  # it has to be made up on another day
        reluctance = tie_break + hardship(days_now, finder.judge.timeline(changed), day)
        if was_given_off(row.entries[day]):
            reluctance += _LAST_RESORT
        return _Price(finder.effect(row, day, duty), extra_hours, reluctance)


class OptionFinder:
    def __init__(self, coverage: Coverage, judge: Judge, payroll: Payroll) -> None:
        self.coverage = coverage
        self.judge = judge
        self.payroll = payroll
        self.schedule = coverage.schedule
        self.margins = Margins(coverage)
        self._max_hold = max(judge.settings_for(row).max_hold for row in self.schedule.rows)
        self._by_case: dict[Hashable, _Alike] = {}
        self._by_row: dict[tuple[str, tuple[str, ...]], _Alike] = {}

    def _alike(self, row: Row) -> _Alike:
        if (row.id, row.cells) not in self._by_row:
            case = self.judge.case(row), self.schedule.people.named(row.name).licences
            self._by_row[row.id, row.cells] = self._by_case.setdefault(case, _Alike(row, self))
        return self._by_row[row.id, row.cells]

    def helpful(self, margins: Margins, slots: range, days: range) -> HelpfulDuties:
        """On these days, for the gaps among these slots."""
        short = {slot for slot in slots if margins.spare(slot) < 0}
        return HelpfulDuties(self.coverage, short, days, self._max_hold)

    def is_legal(self, row: Row, changed: Row) -> bool:
        """No new breach, none made worse, and no more hours than the contract allows."""
        if self.judge.goes_beyond_contract(row, changed):
            return False
        found = self.judge.duty_breaches(changed)
        return not found or self._alike(row).breaches.issuperset(found)

    def option(self, row: Row, day: int, duty: Duty) -> Option | None:
        """None if the change is not legal."""
        if not (price := self._alike(row).price(day, duty)):
            return None
        weight = price.extra_hours * self.payroll.relative_wage(row) + price.reluctance
        return Option(row=row, day=day, duty=duty, effect=price.effect, weight=weight)

    def kind(self, row: Row, day: int, duty: Duty) -> Hashable:
        """Equal for changes that do the same for the posts."""
        return day, row.cells[day], duty, self.coverage.skills_of(row, day), self.coverage.skills_of(row, day + 1)

    def options(
        self, people: Sequence[Row], helpful: HelpfulDuties, most_tried: int, most_kept: int, deadline: Deadline
    ) -> list[Option] | None:
        """For each kind of change, the few cheapest people who could make it. None if there are too many."""
        alike = defaultdict(list)
        for row in people:
            alike[self._alike(row)].append(row)
        changes = ((rows, *change) for rows in alike.values() for change in helpful.changes(rows[0]))
        to_try = list(islice(changes, most_tried + 1))
        if len(to_try) > most_tried:
            return None
        most_missing = -min(self.coverage.spare)
        enough = _CANDIDATES_PER_GAP * (most_missing + 1)
        kinds: dict[Hashable, list[Option]] = defaultdict(list)
        kept = 0
        for rows, day, duty in to_try:
            if found := [option for row in rows if (option := self.option(row, day, duty))]:
                kind = kinds[self.kind(rows[0], day, duty)]
                kept += min(len(found), max(0, enough - len(kind)))
                kind += found
            if kept > most_kept or deadline.passed:
                return None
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
            yield replace(option, duty=duty, effect=self.effect(option.row, option.day, duty))
        yield option

    def effect(self, row: Row, day: int, duty: Duty) -> Effect:
        """Of one change to this row."""
        now, then = self._alike(row).slots, self.coverage.slots_of(row.with_cells({day: duty.code}))
        return self.margins.effect(row, gained=then - now, lost=now - then)

    def legal_together(self, chosen: Sequence[Option]) -> list[Option]:
        """In the order of the calendar. The rules have the last word over the program's form of them."""
        rows: dict[str, Row] = {}
        kept = []
        for option in sorted(chosen, key=lambda option: (option.day, option.duty.code, option.row.id)):
            changed = rows.get(option.row.id, option.row).with_cells({option.day: option.duty.code})
            if self.is_legal(option.row, changed):
                rows[changed.id] = changed
                kept.append(option)
        return kept


def _difference(old: Effect, new: Effect) -> Effect:
    return {need: new.get(need, 0) - old.get(need, 0) for need in {*old, *new}}


def was_given_off(entry: Entry) -> bool:
    """Whether OFF was typed over a planned duty, as for a swap."""
    return entry.cell == OFF and is_duty(entry.plan)


def overtime_so_far(row: Row) -> float:
    """Hours of hold-overs and call-ins, as a measure of whose turn it is."""
    minutes = 0
    for entry in row.entries:
        if duty := parse_duty(entry.cell):
            minutes += duty.end - duty.start if entry.is_call_in else duty.hold
    return minutes / HOUR
