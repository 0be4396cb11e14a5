"""The single changes of duty that would help to fill a gap: hold-overs, moves and call-ins."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...model.clock import DAY, HOUR
from ...model.codes import OFF, TRAINING, Duty, is_absence, parse_duty
from ...model.coverage import Coverage
from ...model.judge import Judge
from ...model.margins import Effect, Margins
from ...model.payroll import Payroll
from ...model.row import Row
from ...model.rules import Breach

# In billable hours; they only break ties.
_ANY_CHANGE = 0.2
_PER_HOUR_OF_OVERTIME_SO_FAR = 0.02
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
        self.max_hold = max(judge.settings_for(row).max_hold for row in self.schedule.rows)
        self.days = range(first_day, self.schedule.period.days)
        self.short = {slot for slot, spare in enumerate(coverage.spare) if spare < 0}
        self._helpful_duties = {day: self._duties(day) for day in self.days}
        self._breaches_now: dict[str, set[Breach]] = {}

    def is_legal(self, row: Row, changed: Row) -> bool:
        """No new breach, none made worse, and no more hours than the contract allows."""
        if self.judge.goes_beyond_contract(row, changed):
            return False
        found = self.judge.duty_breaches(changed)
        if found and row.id not in self._breaches_now:
            self._breaches_now[row.id] = set(self.judge.duty_breaches(row))
        return not found or self._breaches_now[row.id].issuperset(found)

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
        enough = _CANDIDATES_PER_GAP * (1 - min(self.coverage.spare))
        return [option for kind in kinds.values() for option in sorted(kind, key=lambda one: one.weight)[:enough]]

    def without_waste(self, chosen: Sequence[Option]) -> list[Option]:
        """Rounding can leave a change, or an hour of hold-over, that fills nothing which the others do not."""
        margins = Margins(self.coverage)
        for option in chosen:
            margins.make(option.effect)
        kept = []
        for option in sorted(chosen, key=lambda option: -option.weight):
            for lesser in self._lesser(option):
                effect = lesser.effect if lesser else {}
                change = {need: effect.get(need, 0) - option.effect.get(need, 0) for need in {*option.effect, *effect}}
                if not margins.would_harm(change):
                    margins.make(change)
                    kept += [lesser] if lesser else []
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
        hours_now = self.payroll.hours(first)
        tie_break = _ANY_CHANGE + _PER_HOUR_OF_OVERTIME_SO_FAR * _overtime_so_far(first)
        # By day and shift. A longer hold-over is never more legal than a shorter one.
        refused: dict[tuple[int, Duty], int] = {}
        for day, duty in self._changes(first):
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
            for row in rows:
                weight = extra_hours * self.payroll.wage(row) / self.payroll.average_wage + tie_break
                yield Option(row=row, day=day, duty=duty, effect=effect, weight=weight)

    def _helps(self, day: int, duty: Duty) -> set[int]:
        return self.short.intersection(self.coverage.grid.slots(day * DAY + duty.start, day * DAY + duty.end))

    def _scheme_duties(self, day: int) -> list[Duty]:
        weekday = self.schedule.period.weekday(day)
        shifts = [shift for shift in self.schedule.roster.scheme.shifts if weekday in shift.weekdays]
        return [Duty(shift.start, shift.length, hold * HOUR) for shift in shifts for hold in range(self.max_hold + 1)]

    def _duties(self, day: int) -> list[Duty]:
        """The day's shifts that reach a gap; and for a gap that none reaches, a shift at its start."""
        grid = self.coverage.grid
        out_of_reach = {slot for slot in self.short if slot // grid.per_day == day}
        for earlier in range(max(self.days.start, day - 1), day + 1):
            for duty in self._scheme_duties(earlier):
                out_of_reach -= self._helps(earlier, duty)
        duties = self._scheme_duties(day)
        if out_of_reach:
            # One that the site works on other days may fit better than a standard one.
            duties += [Duty(shift.start, shift.length) for shift in self.schedule.roster.scheme.shifts]
        while out_of_reach:
            extra = Duty(min(out_of_reach) % grid.per_day * grid.slot)
            # With a hold-over, someone who comes early can still stay to the end of their own shift.
            duties += [extra.held(hold * HOUR) for hold in range(self.max_hold + 1)]
            out_of_reach -= self._helps(day, extra)
        return [duty for duty in dict.fromkeys(duties) if self._helps(day, duty)]

    def _changes(self, row: Row) -> Iterator[tuple[int, Duty]]:
        in_service = self.schedule.days_in_service(row)
        for day in self.days:
            if day not in in_service:
                continue
            away_next_day = any(map(is_absence, row.cells[day + 1 : day + 2]))
            for duty in self._other_duties(row, day):
                if not (away_next_day and duty.end > DAY):
                    yield day, duty

    def _other_duties(self, row: Row, day: int) -> list[Duty]:
        """What someone could work instead on this day, that is no shorter and reaches more of the gaps."""
        now = parse_duty(row.cells[day])
        if row.cells[day] == TRAINING:
            return [duty for duty in self._helpful_duties[day] if duty.length >= row.training]
        if not now:
            is_free = row.cells[day] == OFF and not _amid_absence(row.cells, day)
            return self._helpful_duties[day] if is_free else []
        held_longer = [now.held(hold) for hold in range(now.hold + HOUR, self.max_hold * HOUR + 1, HOUR)]
        covered = self._helps(day, now)
        candidates = dict.fromkeys([*held_longer, *self._helpful_duties[day]])
        return [duty for duty in candidates if duty.length >= now.length and self._helps(day, duty) - covered]


def _amid_absence(cells: Sequence[str], day: int) -> bool:
    """Days off that touch sickness or leave are no time to be called in."""
    earlier = next((code for code in reversed(cells[:day]) if code != OFF), OFF)
    later = next((code for code in cells[day:] if code != OFF), OFF)
    return is_absence(earlier) or is_absence(later)


def _overtime_so_far(row: Row) -> float:
    """Hours of hold-overs and call-ins, as a measure of whose turn it is."""
    minutes = 0
    for entry in row.entries:
        if duty := parse_duty(entry.cell):
            minutes += duty.end - duty.start if entry.is_call_in else duty.hold
    return minutes / HOUR
