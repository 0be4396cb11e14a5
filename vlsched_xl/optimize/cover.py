"""The cheapest legal cover for a schedule's shortages, by name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..model.clock import DAY, HOUR, PERIOD_DAYS
from ..model.codes import OFF, Duty, is_absence, parse_duty
from ..model.coverage import Coverage
from ..model.findings import Cover, Proposal
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.rules import work
from ..model.schedule import ALL_OFF, Row, overtime_hours
from .solver import Deadline, Program

# In billable hours. Apart from the first two they only break ties.
_UNMANNED_HOUR = 1000.0
_OPEN_LINE = 30.0
_ANY_CHANGE = 0.2
_ANOTHER_FOR_THE_SAME_PERSON = 0.1
_PER_HOUR_OF_OVERTIME_SO_FAR = 0.02
_MOST_OPTIONS_PROVED = 400


@dataclass(frozen=True, eq=False)
class _Option:
    row: Row
    day: int
    duty: Duty
    effect: Mapping[int, int]
    weight: float


def propose_cover(coverage: Coverage, tariff: Tariff, inputs: Inputs) -> Cover:
    """Where there is a Staff list, a line with no name is nobody, and is the last resort."""
    if not coverage.short_slots:
        return Cover()
    finder = _Finder(coverage, tariff, inputs)
    chosen = finder.choose(finder.options(), Deadline(inputs.settings.time_limit / 10))
    rows, proposals = {row.id: row for row in coverage.schedule.rows}, []
    for option in sorted(chosen, key=lambda option: (option.day, option.duty.code, option.row.id)):
        row = rows[option.row.id]
        rows[row.id] = replace(row, cells=_with(row.cells, {option.day: option.duty.code}))
        pay = finder.extra_hours(row, rows[row.id].cells) * inputs.wage_of(row.name)
        was = row.cells[option.day]
        proposals.append(Proposal(row, option.day, option.duty.code, _kind(was, option.duty.code), pay))
    covered = Coverage(replace(coverage.schedule, rows=tuple(rows.values())), coverage.grid)
    return Cover(tuple(proposals), tuple(covered.shortages()))


def _with(cells: Sequence[str], changes: Mapping[int, str]) -> tuple[str, ...]:
    return tuple(changes.get(day, code) for day, code in enumerate(cells))


def _kind(was: str, code: str) -> str:
    before, after = parse_duty(was), parse_duty(code)
    return "call-in" if not before else "hold-over" if after and before.held(0) == after.held(0) else "move"


class _Finder:
    def __init__(self, coverage: Coverage, tariff: Tariff, inputs: Inputs) -> None:
        self.coverage, self.tariff, self.inputs = coverage, tariff, inputs
        self.schedule, self.settings, self.spare = coverage.schedule, tariff.settings, coverage.spare
        self.short = {slot for slot, spare in enumerate(self.spare) if spare < 0}

    def extra_hours(self, row: Row, cells: Sequence[str]) -> float:
        scheme = self.schedule.roster.scheme
        return self.tariff.line(cells, scheme, row.training) - self.tariff.line(row.cells, scheme, row.training)

    def legal(self, row: Row, cells: Sequence[str]) -> bool:
        """No new breach, and none made worse."""
        found = self.schedule.breaches(row, cells, self.settings)
        return not found or set(found) <= set(self.schedule.breaches(row, row.cells, self.settings))

    def _helps(self, day: int, duty: Duty) -> set[int]:
        return self.short.intersection(self.coverage.grid.slots(day * DAY + duty.start, day * DAY + duty.end))

    def _duties(self, day: int) -> list[Duty]:
        """The day's shifts that reach a shortage; and for one that none reaches, a shift at its start."""
        grid, holds = self.coverage.grid, range(self.settings.max_hold + 1)

        def on(day: int) -> list[Duty]:
            shifts = (s for s in self.schedule.roster.scheme.shifts if grid.weekday(day) in s.weekdays)
            return [Duty(s.start, s.length, hold * HOUR) for s in shifts for hold in holds]

        days = range(max(0, day - 1), day + 1)
        beyond = self.short.difference(*(self._helps(d, duty) for d in days for duty in on(d)))
        starts = (slot for slot in sorted(beyond) if slot // grid.per_day == day)
        extra: list[Duty] = []
        for slot in starts:
            if not any(slot in self._helps(day, duty) for duty in extra):
                extra.append(Duty(slot % grid.per_day * grid.slot))
        return [duty for duty in on(day) + extra if self._helps(day, duty)]

    def _changes(self, row: Row, duties: Mapping[int, list[Duty]]) -> Iterator[tuple[int, Duty]]:
        for day, code in enumerate(row.cells):
            now = parse_duty(code)
            if not now and (code != OFF or _amid_absence(row.cells, day)):
                continue
            longer = range(now.hold + HOUR, self.settings.max_hold * HOUR + 1, HOUR) if now else ()
            covered = self._helps(day, now) if now else set()
            away_next = day + 1 < PERIOD_DAYS and is_absence(row.cells[day + 1])
            for duty in dict.fromkeys([*(now.held(hold) for hold in longer if now), *duties[day]]):
                shortened = now and duty.length < now.length
                if self._helps(day, duty) - covered and not shortened and not (away_next and duty.end > DAY):
                    yield day, duty

    def options(self) -> list[_Option]:
        """For each kind of change, the few cheapest people who could make it."""
        duties = {day: self._duties(day) for day in range(PERIOD_DAYS)}
        alike = defaultdict(list)
        for row in self.schedule.rows:
            alike[row.cells, row.plan, self.schedule.before.get(row.id), self.schedule.after.get(row.id)].append(row)
        kinds = defaultdict(list)
        for rows in alike.values():
            first = rows[0]
            now, so_far = self.coverage.slots_of(first, first.cells), overtime_hours(first)
            for day, duty in self._changes(first, duties):
                if not self.legal(first, cells := _with(first.cells, {day: duty.code})):
                    continue
                then, hours = self.coverage.slots_of(first, cells), max(0.0, self.extra_hours(first, cells))
                effect = dict.fromkeys(then - now, 1) | dict.fromkeys(now - then, -1)
                for row in rows:
                    weight = hours * self.inputs.wage_of(row.name) / self.settings.wage + _ANY_CHANGE
                    weight += _PER_HOUR_OF_OVERTIME_SO_FAR * so_far + _OPEN_LINE * (
                        bool(self.inputs.staff) and not row.name
                    )
                    kinds[day, first.cells[day], duty].append(_Option(row, day, duty, effect, weight))
        enough = 3 * (1 - min(self.spare))
        return [option for kind in kinds.values() for option in sorted(kind, key=lambda o: o.weight)[:enough]]

    def choose(self, options: list[_Option], deadline: Deadline) -> list[_Option]:
        if not options:
            return []
        program, hours = Program(), self.coverage.grid.slot / HOUR
        touched = sorted({slot for option in options for slot in option.effect})
        slot_rows = {slot: program.row(-self.spare[slot]) for slot in touched}
        for slot in sorted(self.short.intersection(touched)):
            program.column(_UNMANNED_HOUR * hours, {slot_rows[slot]: 1}, 0, -self.spare[slot])
        rows: dict[_Option, dict[int, float]] = {
            option: {slot_rows[slot]: sign for slot, sign in option.effect.items()} for option in options
        }
        by_person = defaultdict(list)
        for option in options:
            by_person[option.row.id].append(option)
        for own in by_person.values():
            for group, most in self._limits(own):
                if len(group) > most:
                    row = program.row(high=most)
                    for option in group:
                        rows[option][row] = 1
            first_is_free = program.row(high=1)
            program.column(_ANOTHER_FOR_THE_SAME_PERSON, {first_is_free: -1})
            for option in own:
                rows[option][first_is_free] = 1
        columns = [program.column(option.weight, rows[option], 0, 1) for option in options]
        if len(columns) > _MOST_OPTIONS_PROVED or not program.solve(columns, deadline, nodes=50).found:
            program.dive(columns)
        return [option for option, column in zip(options, columns, strict=True) if program.values[column] > 0.5]

    def _limits(self, own: list[_Option]) -> Iterator[tuple[list[_Option], int]]:
        """Changes that are legal alone may clash. Yields groups of one person's, and how many of each may be made."""
        row, settings = own[0].row, self.settings
        for day in sorted({option.day for option in own}):
            today = [option for option in own if option.day == day]
            yield today, 1
            for end in sorted({option.duty.end for option in today}):
                if early := [o for o in own if o.day == day + 1 and DAY + o.duty.start - end < settings.min_rest]:
                    yield early + [option for option in today if option.duty.end >= end], 1
        days = (*self.schedule.before.get(row.id, ALL_OFF), *row.cells, *self.schedule.after.get(row.id, ALL_OFF))
        worked = {spell.day for spell in work(days, settings, -PERIOD_DAYS)}
        for first in range(-settings.max_days_in_a_row, PERIOD_DAYS):
            if free := set(range(first, first + settings.max_days_in_a_row + 1)) - worked:
                yield [option for option in own if option.day in free], len(free) - 1


def _amid_absence(cells: Sequence[str], day: int) -> bool:
    """Days off that touch sickness or leave are no time to be called in."""
    earlier = next((code for code in reversed(cells[:day]) if code != OFF), OFF)
    later = next((code for code in cells[day:] if code != OFF), OFF)
    return is_absence(earlier) or is_absence(later)
