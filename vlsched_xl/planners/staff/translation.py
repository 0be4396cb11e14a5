"""A site as the engine's problem."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...model.codes import OFF, TRAINING
from ...model.coverage import Coverage
from ...model.demand import Demand
from ...model.judge import Judge, as_planned
from ...model.person import People
from ...model.row import Row
from ...model.rules.weekends import WEEKENDS_COUNTED
from ...model.settings import Settings
from ...model.skills import SkillSet
from ...optimize.rostering.problem import FREE, Amount, CoverRow, Line, Problem, Ramp, Rules, Step, Tally, Worker
from .cell_prices import CellPrices
from .comforts import changes_of_shift, comforts_of
from .cover_rows import cells_by_slot, cover_rows
from .hours import minutes_of
from .musts import with_musts
from .prices import Prices, per_minute
from .shares import Share, Shares
from .short_stretches import ShortStretches
from .site import Site
from .skill_rows import SkillRows
from .tasks import Tasks
from .training import Training

_FEWEST_WEEKENDS_FOR_ONE_OFF = 3


class Translation:
    """`issued` are the days that people have been told of, and `known_before` their terms at that time."""

    def __init__(self, site: Site, target: Demand, issued: range, known_before: People) -> None:
        self.site = site
        self.target = target
        self.issued = issued
        self.prices = Prices().for_a_replan() if issued else Prices()
        self.tasks = Tasks(site)
        self._cells = CellPrices(site, self.tasks, self.prices, issued, known_before)
        self._training = Training(site, issued)
        self._judge = Judge(site.schedule, site.settings)
        self._shares = Shares(site, target)
        self._changes = changes_of_shift(self.tasks, self.prices.niceties)
        self.skill_rows = SkillRows(site)
        self._reach = cells_by_slot(site, self.tasks)
        self._fixed = Coverage(site.with_rows([site.cleared(row) for row in site.rows]).schedule)

    def cover(self, combinations: Collection[SkillSet]) -> tuple[CoverRow, ...]:
        """For the head count, and for these combinations of skills."""
        heads = cover_rows(self._reach, self.site, self._fixed, self.target, self.prices)
        return (*heads, *self.skill_rows.rows(combinations, self._reach, self._fixed, self.prices))

    def problem(self, combinations: Collection[SkillSet]) -> Problem:
        """Its workers are the site's rows, in order."""
        site = self.site
        frame = Problem(
            days=len(site.days),
            tasks=self.tasks.for_the_engine(),
            workers=(),
            cover=self.cover(combinations),
            first_weekday=site.period.weekday(site.first_day),
            week_starts=site.period.pay_weekday,
            weekends_counted=WEEKENDS_COUNTED,
        )
        workers = []
        for row in site.rows:
            worker = self._worker(row)
            stretches = ShortStretches(site, self.tasks, self._judge, row, worker)
            workers.append(stretches.excused(with_musts(frame, worker, self.tasks, row, stretches)))
        return replace(frame, workers=tuple(workers))

    def rows_with(self, lines: Sequence[Line]) -> list[Row]:
        """The engine's answer, in the free cells."""
        return [self._row_with(row, line) for row, line in zip(self.site.rows, lines, strict=True)]

    def _row_with(self, row: Row, line: Line) -> Row:
        site = self.site
        codes = {day: self.tasks.code(line[day - site.first_day]) for day in site.free_days(row)}
        return self._training.with_holidays(row, site.planned(row, codes))

    def _worker(self, row: Row) -> Worker:
        site, niceties = self.site, self.prices.niceties
        contract, share = site.contract(row), self._shares.of(row)
        long_week = Step(contract.week_in_whole_shifts, per_minute(niceties.hour_of_a_long_week))
        before, start = self.tasks.before(row), self._as_issued(row) if self.issued else ()
        line = self.tasks.with_closed_days(before + start, site.first_day - len(before), contract.limits.min_days_off)
        return Worker(
            prices=self._cells.of(row, self._training.due(row)),
            rules=_rules_of(contract.limits, self.tasks),
            comforts=comforts_of(contract, self._changes, niceties),
            before=line[: len(before)],
            minutes=minutes_of(site, row, self.prices, replanning=bool(self._cells.issued_to(row))),
            weekends=Amount(ramp=self._weekends(share)),
            tallies=(*self._courses(row), *self._fair_shares(share)),
            weekly=FREE if contract.is_casual else Ramp(over=(long_week,)),
            uncounted=frozenset(day - site.first_day for day in site.days if not site.is_free(row, day)),
            start=line[len(before) :] or None,
            kind=self.skill_rows.kind_of(row),
        )

    def _weekends(self, share: Share) -> Ramp:
        """Fair shares over the months are little comfort to someone who works every weekend of this one."""
        niceties = self.prices.niceties
        ramp = share.weekends_ramp(niceties)
        ahead = sum(days[-1] >= self.site.first_day for days in self.site.ledger.weekends)
        if ahead < _FEWEST_WEEKENDS_FOR_ONE_OFF:
            return ramp
        return replace(ramp, over=(*ramp.over, Step(ahead - 1, niceties.no_weekend_off)))

    def _as_issued(self, row: Row) -> Line:
        site = self.site
        codes = {day: as_planned(row.entries[day]) for day in site.open_days}
        return tuple(self.tasks.number(row, day, codes.get(day, OFF)) for day in site.days)

    def _courses(self, row: Row) -> Iterator[Tally]:
        course = frozenset([self.tasks.number(row, self.site.first_day, TRAINING)])
        for due in self._training.due(row):
            days = [day for day in due.days if not self.site.obstacle(row, day, TRAINING)]
            wanted = min(due.wanted, len(days))
            amount = Amount(most=wanted, ramp=Ramp(under=(Step(wanted, self.prices.training_day),)))
            if days:
                yield Tally(tasks=course, days=self._in_the_line(days), amount=amount)

    def _fair_shares(self, share: Share) -> Iterator[Tally]:
        site, niceties = self.site, self.prices.niceties
        shifts = frozenset(self.tasks.shifts_on(site.first_day))
        if share.nights is not None:
            nights = frozenset(task for task in shifts if self.tasks.work[task].is_night)
            amount = Amount(ramp=share.nights_ramp(niceties))
            yield Tally(tasks=nights, days=self._in_the_line(site.open_days), amount=amount)
        if share.holidays is not None:
            amount = Amount(ramp=share.holidays_ramp(niceties))
            yield Tally(tasks=shifts, days=self._in_the_line(site.ledger.holidays), amount=amount)

    def _in_the_line(self, days: Sequence[int]) -> frozenset[int]:
        return frozenset(day - self.site.first_day for day in days if day in self.site.open_days)


def _rules_of(settings: Settings, tasks: Tasks) -> Rules:
    """The working-time rules in the engine's terms. Max hold-over is kept by offering no longer one."""
    return Rules(
        barred=tasks.barred(settings.min_rest, days_later=1),
        barred_across_a_day_off=tasks.barred(settings.min_rest, days_later=2),
        longest_run=settings.max_days_in_a_row,
        shortest_run=settings.min_days_in_a_row,
        shortest_break=settings.min_days_off,
        longest_run_of_nights=settings.max_nights_in_a_row,
        most_minutes_a_week=settings.max_week_minutes,
        most_weekends=settings.max_weekends,
    )
