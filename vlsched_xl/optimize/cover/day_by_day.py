"""Cover for one day's gaps at a time, earliest first. It suits any size, and can stop after any day."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile

from ...model.clock import DAY, WEEK_DAYS
from ...model.codes import Duty, parse_duty
from ...model.margins import Margins
from ...model.row import Row
from ..deadline import Deadline
from .choice import cheapest
from .options import Option, OptionFinder, overtime_so_far, was_given_off

# Of the people who could make one kind of change, so many are tried first, and so many times as many in each round.
_FIRST_TRIED, _GROWTH = 3, 3


class DayByDay:
    """Adds to the options that are `chosen` already. Those that it gives are all changes to the rows as they stand."""

    def __init__(self, finder: OptionFinder, people: Sequence[Row], chosen: Sequence[Option], first_day: int) -> None:
        self._finder = finder
        self._days = range(first_day, finder.schedule.period.days)
        self._as_they_stand = {row.id: row for row in people}
        self._rows = dict(self._as_they_stand)
        self._overtime = {row.id: overtime_so_far(row) for row in people}
        self._margins = Margins(finder.coverage)
        self._chosen: dict[tuple[str, int], Option] = {}
        for option in chosen:
            self._make(option)

    @property
    def chosen(self) -> list[Option]:
        return list(self._chosen.values())

    def search(self, deadline: Deadline) -> int | None:
        """Returns the day at which the time ran out, if it did."""
        for day in self._days:
            slots = self._slots_of(day)
            # A round gives each person one change at most, and rounds off, so another may find more.
            while any(self._margins.spare(slot) < 0 for slot in slots):
                found = [] if deadline.passed else self._cheapest(day, slots, deadline)
                for option in found:
                    self._make(option)
                if deadline.passed:
                    return day
                if not found:
                    break
        return None

    def _slots_of(self, day: int) -> range:
        """From the day's first shift to the next day's, so that a night's gap is not cut in two."""
        grid = self._finder.coverage.grid
        dawn = min((shift.start for shift in self._finder.schedule.roster.scheme.shifts), default=0)
        first = (day * DAY + (0 if day == self._days[0] else dawn)) // grid.slot
        end = len(self._margins.by_slot) if day == self._days[-1] else ((day + 1) * DAY + dawn) // grid.slot
        return range(first, end)

    def _cheapest(self, day: int, slots: range, deadline: Deadline) -> list[Option]:
        """Asking the rules is slow, so more people are tried only for a kind of change of which none is left over."""
        untried = {kind: self._legal(changes, deadline) for kind, changes in self._changes(day, slots).items()}
        offered: dict[Hashable, list[Option]] = {kind: [] for kind in untried}
        best: list[Option] = []
        while more := self._more(offered, untried, busy={option.row.id for option in best}):
            for kind, options in more.items():
                offered[kind] += options
            everything = [option for options in offered.values() for option in options]
            found = cheapest(everything, slots, self._margins, self._finder.judge, deadline, one_each=True)
            if found is None:
                break
            best = found
        return best

    @staticmethod
    def _more(
        offered: dict[Hashable, list[Option]], untried: dict[Hashable, Iterator[Option]], busy: set[str]
    ) -> dict[Hashable, list[Option]]:
        used_up = [kind for kind, options in offered.items() if all(option.row.id in busy for option in options)]
        wanted = {kind: max(_FIRST_TRIED, (_GROWTH - 1) * len(offered[kind])) for kind in used_up}
        return {kind: more for kind, count in wanted.items() if (more := list(islice(untried[kind], count)))}

    def _changes(self, day: int, slots: range) -> dict[Hashable, list[tuple[Row, int, Duty]]]:
        """By kind, those who are likely to be the cheapest first."""
        near = range(max(self._days.start, day - 1), min(self._days.stop, day + 2))
        helpful = self._finder.helpful(self._margins, slots, near)
        kinds: dict[Hashable, list[tuple[Row, int, Duty]]] = defaultdict(list)
        for row in sorted(self._rows.values(), key=lambda row: self._likely_cost(row, day)):
            for on, duty in helpful.changes(row):
                kinds[self._finder.kind(row, on, duty), was_given_off(row.entries[on])].append((row, on, duty))
        return kinds

    def _likely_cost(self, row: Row, day: int) -> tuple[float, float]:
        """Their wage, as overtime if the pay week is full; and then whose turn it is."""
        payroll = self._finder.payroll
        settings, first = payroll.settings, day - (day + payroll.schedule.period.pay_week_lead) % WEEK_DAYS
        duties = filter(None, map(parse_duty, row.cells[max(first, 0) : first + WEEK_DAYS]))
        is_full = settings.weekly_overtime and sum(duty.length for duty in duties) >= settings.weekly_overtime
        return payroll.relative_wage(row) * (settings.overtime_rate if is_full else 1), self._overtime[row.id]

    def _legal(self, changes: Sequence[tuple[Row, int, Duty]], deadline: Deadline) -> Iterator[Option]:
        """Each must also be legal by itself, as any other change may yet be dropped."""
        for row, day, duty in takewhile(lambda _: not deadline.passed, changes):
            option, standing = self._finder.option(row, day, duty), self._as_they_stand[row.id]
            if option and (row is standing or self._finder.is_legal(standing, standing.with_cells({day: duty.code}))):
                yield option

    def _make(self, option: Option) -> None:
        """It takes the place of an earlier change to the same cell."""
        row_id, day, duty = option.row.id, option.day, option.duty
        self._margins.make(option.effect)
        self._rows[row_id] = self._rows[row_id].with_cells({day: duty.code})
        self._overtime[row_id] = overtime_so_far(self._rows[row_id])
        if option.row is not (standing := self._as_they_stand[row_id]):
            option = replace(option, row=standing, effect=self._finder.effect(standing, day, duty))
        self._chosen[row_id, day] = option
