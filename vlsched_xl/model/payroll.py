"""What the rows of a schedule earn on its real dates."""

from statistics import fmean

from .codes import OFF, is_absence
from .contract import Contract
from .pay import Earned, Tariff
from .row import Row
from .schedule import Schedule
from .settings import Settings
from .timeline import Spell, paid_spells
from .wages import Wages


class Payroll:
    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.settings = settings
        self._wages = Wages(schedule.people.staff, settings)
        self._tariff = Tariff.on_dates(settings, schedule.period.start, schedule.period.days)

    def wage(self, row: Row) -> float:
        """The person's own, also after they have left; or else the Hourly wage."""
        return self._wages.of(self.schedule.people.named(row.name))

    def relative_wage(self, row: Row) -> float:
        """See `Wages.relative`."""
        return self._wages.relative(self.schedule.people.named(row.name))

    def mean_wage(self) -> float:
        """Of those on the tabs, by their billable hours. Whoever fills an open line is taken to earn the same."""
        rows = [row for row in self.schedule.rows if row.name]
        wages = [self.wage(row) for row in rows]
        if len(set(wages)) == 1:
            return wages[0]
        if not self.schedule.has_own_days:
            # Lines are priced as planned, whatever has been typed on them.
            rows = [row.with_cells(dict(enumerate(row.plan))) for row in rows]
        hours = [self.hours(row) for row in rows]
        return fmean(wages, hours) if any(hours) else self._wages.mean_of_staff(self.schedule.period)

    def earnings(self, row: Row) -> list[Earned]:
        """Day by day. Hours worked in the period before count towards the overtime of a week that the two share."""
        return self._tariff.earnings(row.cells, self.schedule.roster.scheme, row.training, self._week_so_far(row))

    def hours(self, row: Row) -> float:
        """Billable hours for the whole period."""
        return sum(day.cost for day in self.earnings(row))

    def missed(self, row: Row) -> list[Spell]:
        """The planned duties, training and holidays that an absence has replaced."""
        codes = [entry.plan if is_absence(entry.cell) else OFF for entry in row.entries]
        return paid_spells(codes, self.settings, training=row.training)

    def unplanned_leave(self, row: Row) -> dict[int, int]:
        """By day, the minutes of a contract that were booked as leave before any duty was planned."""
        worth = Contract(self.schedule, row, self.settings).worth
        days = [day for day, entry in enumerate(row.entries) if entry.plan == OFF and is_absence(entry.cell)]
        return {day: worth[day] for day in days if worth[day]}

    def minutes(self, spell: Spell) -> int:
        """Those that really pass."""
        return self._tariff.clock.minutes_between(spell.start, spell.end)

    def _week_so_far(self, row: Row) -> list[str]:
        history, lead = self.schedule.history, self.schedule.period.pay_week_lead
        worked = [entry.cell for entry in history.of(row)] if history.known else []
        padded = [OFF] * lead + worked
        return padded[len(padded) - lead :]
