"""A site as the engine's problem."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.codes import OFF, TRAINING
from ...model.demand import Demand
from ...model.judge import as_planned
from ...model.person import People
from ...model.row import Row
from ...model.rules.weekends import WEEKENDS_COUNTED
from ...model.settings import Settings
from ...optimize.rostering.problem import Amount, Line, Problem, Ramp, Rules, Step, Tally, Worker
from .cell_prices import CellPrices
from .comforts import changes_of_shift, comforts_of
from .cover_rows import cover_rows
from .hours import minutes_of
from .musts import with_musts
from .prices import Prices, per_minute
from .shares import Share, Shares, around
from .site import Site
from .tasks import Tasks
from .training import training_due, with_holidays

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
        self._shares = Shares(site, target)
        self._changes = changes_of_shift(self.tasks, self.prices.niceties)

    def problem(self) -> Problem:
        """Its workers are the site's rows, in order."""
        site = self.site
        frame = Problem(
            days=len(site.days),
            tasks=self.tasks.for_the_engine(),
            workers=(),
            cover=cover_rows(site, self.tasks, self.target, self.prices),
            first_weekday=site.period.weekday(site.first_day),
            week_starts=site.period.pay_weekday,
            weekends_counted=WEEKENDS_COUNTED,
        )
        workers = (with_musts(frame, self._worker(row), site, self.tasks, row) for row in site.rows)
        return replace(frame, workers=tuple(workers))

    def row_with(self, row: Row, line: Line) -> Row:
        """The engine's answer, in the row's free cells."""
        site = self.site
        free = [day for day in site.open_days if site.is_free(row, day)]
        planned = site.planned(row, {day: self.tasks.code(line[day - site.first_day]) for day in free})
        return with_holidays(site, planned)

    def _worker(self, row: Row) -> Worker:
        site, niceties = self.site, self.prices.niceties
        contract, share = site.contract(row), self._shares.of(row)
        long_week = Step(contract.week_in_whole_shifts, per_minute(niceties.hour_of_a_long_week))
        return Worker(
            prices=self._cells.of(row),
            rules=rules_of(contract.limits, self.tasks),
            comforts=comforts_of(contract, self._changes, niceties),
            before=tuple(self.tasks.number(row, 0, as_planned(entry)) for entry in self.tasks.days_before(row)),
            minutes=minutes_of(site, row, self.prices, replanning=bool(self._cells.issued_to(row))),
            weekends=Amount(ramp=self._weekends(share)),
            tallies=(*self._training(row), *self._fair_shares(share)),
            weekly=Ramp() if contract.is_casual else Ramp(over=(long_week,)),
            uncounted=frozenset(day - site.first_day for day in site.days if not site.is_free(row, day)),
            start=self._as_issued(row) if self.issued else None,
        )

    def _weekends(self, share: Share) -> Ramp:
        """Fair shares over the months are little comfort to someone who works every weekend of this one."""
        niceties = self.prices.niceties
        ramp = around(share, "weekends", niceties.weekends)
        ahead = sum(days[-1] >= self.site.first_day for days in self.site.ledger.weekends)
        if ahead < _FEWEST_WEEKENDS_FOR_ONE_OFF:
            return ramp
        return replace(ramp, over=(*ramp.over, Step(ahead - 1, niceties.no_weekend_off)))

    def _as_issued(self, row: Row) -> Line:
        site = self.site
        codes = {day: as_planned(row.entries[day]) for day in site.open_days}
        return tuple(self.tasks.number(row, day, codes.get(day, OFF)) for day in site.days)

    def _training(self, row: Row) -> Iterator[Tally]:
        course = frozenset([self.tasks.number(row, 0, TRAINING)])
        for due in training_due(self.site, row):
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
            amount = Amount(ramp=around(share, "nights", niceties.nights))
            yield Tally(tasks=nights, days=self._in_the_line(list(site.open_days)), amount=amount)
        if share.holidays is not None:
            amount = Amount(ramp=around(share, "holidays", niceties.holidays))
            yield Tally(tasks=shifts, days=self._in_the_line(site.ledger.holidays), amount=amount)

    def _in_the_line(self, days: list[int]) -> frozenset[int]:
        return frozenset(day - self.site.first_day for day in days if day in self.site.open_days)


def rules_of(settings: Settings, tasks: Tasks) -> Rules:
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
