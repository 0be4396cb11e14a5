"""The cheapest legal cover for a schedule's shortages, by name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..model.clock import DAY, HOUR, PERIOD_DAYS
from ..model.codes import OFF, Duty, is_absence, parse_duty
from ..model.coverage import Coverage
from ..model.findings import Cover, Proposal
from ..model.pay import Tariff
from ..model.schedule import Row, overtime_hours
from .solver import Deadline, Program

# In billable hours. Apart from the first two they only break ties.
_UNMANNED_HOUR = 1000.0
_OPEN_LINE = 30.0
_ANY_CHANGE = 0.2
_ANOTHER_FOR_THE_SAME_PERSON = 0.1
_PER_HOUR_OF_OVERTIME_SO_FAR = 0.02
_MOST_OPTIONS_PROVED = 1500


@dataclass(frozen=True)
class _Option:
    row: Row
    day: int
    code: str
    effect: Mapping[int, int]
    weight: float


def propose_cover(
    coverage: Coverage, tariff: Tariff, wages: Mapping[str, float], staffed: bool, deadline: Deadline
) -> Cover:
    """With a `staffed` schedule, a line with no name is nobody, and is the last resort."""
    if not coverage.short_slots:
        return Cover()
    finder = _Finder(coverage, tariff, wages, staffed)
    chosen = finder.choose(finder.options(), deadline)
    rows, proposals = {row.id: row for row in coverage.schedule.rows}, []
    for option in sorted(chosen, key=lambda option: (option.day, option.code, option.row.id)):
        row = rows[option.row.id]
        rows[row.id] = replace(row, cells=_with(row.cells, {option.day: option.code}))
        pay = finder.extra_hours(row, rows[row.id].cells) * finder.wage(row)
        was = row.cells[option.day]
        proposals.append(Proposal(row, option.day, option.code, _kind(was, option.code), pay))
    covered = Coverage(replace(coverage.schedule, rows=tuple(rows.values())), coverage.grid)
    return Cover(tuple(proposals), tuple(covered.shortages()))


def _with(cells: Sequence[str], changes: Mapping[int, str]) -> tuple[str, ...]:
    return tuple(changes.get(day, code) for day, code in enumerate(cells))


def _kind(was: str, code: str) -> str:
    before, after = parse_duty(was), parse_duty(code)
    return "call-in" if not before else "hold-over" if after and before.held(0) == after.held(0) else "move"


class _Finder:
    def __init__(self, coverage: Coverage, tariff: Tariff, wages: Mapping[str, float], staffed: bool) -> None:
        self.coverage, self.tariff, self.wages, self.staffed = coverage, tariff, wages, staffed
        self.schedule, self.settings, self.spare = coverage.schedule, tariff.settings, coverage.spare
        self.short = {slot for slot, spare in enumerate(self.spare) if spare < 0}

    def wage(self, row: Row) -> float:
        return self.wages.get(row.name.casefold(), self.settings.wage)

    def extra_hours(self, row: Row, cells: Sequence[str]) -> float:
        scheme = self.schedule.roster.scheme
        return self.tariff.line(cells, scheme, row.training) - self.tariff.line(
            row.cells, scheme, row.training
        )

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
            alike[
                row.cells, row.plan, self.schedule.before.get(row.id), self.schedule.after.get(row.id)
            ].append(row)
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
                    weight = hours * self.wage(row) / self.settings.wage + _ANY_CHANGE
                    weight += _PER_HOUR_OF_OVERTIME_SO_FAR * so_far + _OPEN_LINE * (
                        self.staffed and not row.name
                    )
                    kinds[day, first.cells[day], duty].append(_Option(row, day, duty.code, effect, weight))
        enough = 3 * (1 - min(self.spare))
        return [option for kind in kinds.values() for option in sorted(kind, key=lambda o: o.weight)[:enough]]

    def choose(self, options: list[_Option], deadline: Deadline) -> list[_Option]:
        """Changes that are legal alone may clash; each clash found is barred, and the rest solved again."""
        clashes: list[set[int]] = []
        while True:
            chosen = self._solve(options, clashes, deadline)
            by_person = defaultdict(list)
            for index in chosen:
                by_person[options[index].row].append(index)
            found = [
                set(indices)
                for row, indices in by_person.items()
                if not self.legal(row, _with(row.cells, {options[i].day: options[i].code for i in indices}))
            ]
            if not found:
                return [options[index] for index in chosen]
            # Barring the person's other options on those days too ends the loop in a few rounds.
            for indices in found:
                row = options[min(indices)].row
                days = {options[index].day for index in indices}
                clashes.append(
                    {i for i, option in enumerate(options) if option.row is row and option.day in days}
                )

    def _solve(self, options: list[_Option], clashes: list[set[int]], deadline: Deadline) -> list[int]:
        program, hours = Program(), self.coverage.grid.slot / HOUR
        touched = sorted({slot for option in options for slot in option.effect})
        slot_rows = {slot: program.row(-self.spare[slot]) for slot in touched}
        for slot in self.short.intersection(touched):
            program.column(_UNMANNED_HOUR * hours, {slot_rows[slot]: 1}, 0, -self.spare[slot])
        one_a_day: dict[tuple[str, int], int] = defaultdict(lambda: program.row(high=1))
        first_free: dict[str, int] = defaultdict(lambda: program.row(high=1))
        barred: dict[int, dict[int, float]] = defaultdict(dict)
        for clash in clashes:
            row = program.row(high=len({options[index].day for index in clash}) - 1)
            for index in clash:
                barred[index][row] = 1
        columns = []
        for index, option in enumerate(options):
            rows = barred[index] | {slot_rows[slot]: sign for slot, sign in option.effect.items()}
            rows |= {one_a_day[option.row.id, option.day]: 1, first_free[option.row.id]: 1}
            columns.append(program.column(option.weight, rows, 0, 1))
        for row in first_free.values():
            program.column(_ANOTHER_FOR_THE_SAME_PERSON, {row: -1})
        if not columns:
            return []
        if len(columns) > _MOST_OPTIONS_PROVED or not program.solve(columns, deadline, nodes=50).found:
            program.dive(columns)
        return [index for index, column in enumerate(columns) if program.values[column] > 0.5]


def _amid_absence(cells: Sequence[str], day: int) -> bool:
    """Days off that touch sickness or leave are no time to be called in."""
    earlier = next((code for code in reversed(cells[:day]) if code != OFF), OFF)
    later = next((code for code in cells[day:] if code != OFF), OFF)
    return is_absence(earlier) or is_absence(later)
