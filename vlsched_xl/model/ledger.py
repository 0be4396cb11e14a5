"""Count what each person has in a period: hours against contract, nights, weekends, holidays and wishes."""

from collections.abc import Iterator

from .clock import SATURDAY
from .codes import is_duty, parse_duty
from .contract import Contract
from .outside import EVE
from .requests import Request
from .row import Row
from .rules.nights import is_night
from .schedule import Schedule
from .settings import Settings
from .tally import Tally


class Ledger:
    """The live formulas of the Fairness sheet mirror this."""

    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.settings = settings
        self.period = period = schedule.period
        around = (period.day_of(holiday.on) for holiday in settings.holidays.around(period.start, period.last))
        self.holidays = sorted({day for day in around if 0 <= day < period.days})
        # The days of each weekend that has any in the period; a Saturday may be its eve.
        self.weekends = [
            [day for day in (saturday, saturday + 1) if day < period.days]
            for saturday in range(EVE, period.days)
            if period.weekday(saturday) == SATURDAY
        ]

    @property
    def rows(self) -> list[Row]:
        """Those of the people on Staff."""
        return [row for row in self.schedule.rows if row.key in self.schedule.people.staff_keys]

    def contract(self, row: Row) -> Contract:
        return Contract(self.schedule, row, self.settings)

    def before(self, row: Row) -> Tally:
        """Over the earlier periods."""
        return self.schedule.history.tallies.get(row.key, Tally())

    def requests(self, row: Row) -> Iterator[tuple[int, Request]]:
        """Each with its day."""
        for request in self.schedule.people.named(row.name).terms.requests:
            if 0 <= (day := self.period.day_of(request.on)) < self.period.days:
                yield day, request

    def of(self, row: Row) -> Tally:
        """In this period, as the cells stand."""
        contract = self.contract(row)
        shifts = {day: duty for day, code in enumerate(row.cells) if (duty := parse_duty(code))}
        granted = [request.wish.is_met_by(row.cells[day]) for day, request in self.requests(row)]
        return Tally(
            due=contract.due,
            balance=0 if contract.is_casual else contract.worked() - contract.due,
            worked=contract.worked(),
            nights=sum(map(is_night, shifts.values())),
            weekends=self._weekends_worked(row),
            holidays=sum(day in shifts for day in self.holidays),
            wishes=len(granted),
            wishes_met=sum(granted),
        )

    def _weekends_worked(self, row: Row) -> int:
        """One that lies across two periods counts in the first in which it is worked."""
        worked = {day for day, code in enumerate(row.cells) if is_duty(code)}
        before = self.schedule.history.of(row)
        weekends = self.weekends
        if before and is_duty(before[EVE].cell):
            weekends = [days for days in weekends if EVE not in days]
        return sum(not worked.isdisjoint(days) for days in weekends)

    def carried_forward(self) -> dict[str, Tally]:
        """What the next period starts from, by person."""
        return {row.key: self.before(row) + self.of(row) for row in self.rows}
