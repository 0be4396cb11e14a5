"""The pay rules. Costs are billable hours: one ordinary hour is 1."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate

from .clock import DAY, HOUR, QUARTER, SATURDAY, SUNDAY, WEEK_DAYS
from .codes import Duty
from .period import CYCLE_DAYS, CYCLE_WEEKS
from .settings import Settings
from .shifts import Scheme, Shift
from .timeline import Spell, paid_spells

WEEKS_A_YEAR = 52
# The last day's duties, and standby after those, run on into the next days.
_DAYS_OVER = 2


@dataclass(frozen=True)
class Earned:
    """One paid day. Each hour is in one class only; Saturday daytime is regular, though paid more."""

    spell: Spell
    regular: float
    night: float
    sunday: float
    overtime: float
    cost: float


class Tariff:
    """The price of each quarter hour of some days: a cycle of the roster, unless `days` says otherwise."""

    def __init__(
        self, settings: Settings, first_weekday: int, holidays: Collection[int] = (), days: int = CYCLE_DAYS
    ) -> None:
        self.settings, self.first_weekday = settings, first_weekday
        minutes = range(0, (days + _DAYS_OVER) * DAY, QUARTER)
        self._kinds, self._regular = zip(*map(self._differential, minutes), strict=True)
        self._overtime = []
        for minute, rate in zip(minutes, self._regular, strict=True):
            if minute // DAY in holidays:
                rate = max(rate, 1 + settings.sunday_extra)
            self._overtime.append(settings.overtime_rate * min(rate, 1 + settings.overtime_cap))
        self._regular_sum = [0.0, *accumulate(self._regular)]
        self._overtime_sum = [0.0, *accumulate(self._overtime)]

    @classmethod
    def on_dates(cls, settings: Settings, start: date, days: int) -> "Tariff":
        """Prices on real dates, holidays included."""
        holidays = settings.holidays.among([start + timedelta(day) for day in range(days + 1)])
        return cls(settings, start.weekday(), {(day - start).days for day in holidays}, days)

    def _differential(self, minute: int) -> tuple[str, float]:
        """The class of an hour on the payroll, and its rate: the highest that applies."""
        settings, weekday = self.settings, (self.first_weekday + minute // DAY) % WEEK_DAYS
        night = (minute - settings.night_from) % DAY < (settings.night_until - settings.night_from) % DAY
        weekend = {SATURDAY: settings.saturday_extra, SUNDAY: settings.sunday_extra}.get(weekday, 0.0)
        kind = "sunday" if weekday == SUNDAY else "night" if night else "regular"
        return kind, 1 + max(weekend, settings.night_extra * night)

    def regular(self, start: int, end: int) -> float:
        """The cost of these minutes at straight time."""
        return (self._regular_sum[end // QUARTER] - self._regular_sum[start // QUARTER]) * QUARTER / HOUR

    def overtime(self, start: int, end: int) -> float:
        """The cost of these minutes as overtime."""
        return (self._overtime_sum[end // QUARTER] - self._overtime_sum[start // QUARTER]) * QUARTER / HOUR

    def straight_minutes(self, length: int) -> int:
        """The part of a shift before daily overtime begins."""
        return min(length, self.settings.daily_overtime or length)

    def shift(self, day: int, shift: Shift, hold: int = 0) -> float:
        """One person on this shift and `hold` hours more, with daily overtime. Hold-overs are overtime."""
        start = day * DAY + shift.start
        turn, end = start + self.straight_minutes(shift.length), start + shift.length + hold * HOUR
        return (self.regular(start, turn) + self.overtime(turn, end)) * (1 + shift.premium)

    def unnamed_shift(self, day: int, shift: Shift, hold: int = 0) -> float:
        """Like `shift`, plus its share of any weekly overtime that every full-timer is bound to have."""
        settings, cost = self.settings, self.shift(day, shift, hold)
        if shift.part_time or not settings.weekly_overtime or not settings.period_minutes:
            return cost
        straight = self.straight_minutes(shift.length)
        turned = straight - shift.length * CYCLE_WEEKS * settings.weekly_overtime / settings.period_minutes
        start = day * DAY + shift.start
        surcharge = self.overtime(start, start + straight) - self.regular(start, start + straight)
        return cost + surcharge * (1 + shift.premium) * max(turned, 0) / straight

    def earnings(
        self, codes: Sequence[str], scheme: Scheme, training: int = 0, week_so_far: Sequence[str] = ()
    ) -> list[Earned]:
        """A person's pay day by day. Weekly overtime falls on the last hours of the pay week.

        `week_so_far` holds the days of the first pay week that come before `codes`.
        """
        lead = len(week_so_far)
        weekly_limit = self.settings.weekly_overtime
        straight_in_week: Counter[int] = Counter()
        found = []
        for spell in paid_spells([*week_so_far, *codes], self.settings, -lead, training):
            week = (spell.day + lead) // WEEK_DAYS
            straight = self.straight_minutes(spell.duty.length) if spell.on_post else spell.duty.length
            if weekly_limit:
                straight = min(straight, weekly_limit - straight_in_week[week])
            straight_in_week[week] += straight
            if spell.day >= 0:
                found.append(self._earned(spell, straight, scheme))
        return found

    def _earned(self, spell: Spell, straight: int, scheme: Scheme) -> Earned:
        duty: Duty = spell.duty
        overtime = (duty.length + duty.hold - straight) / HOUR
        if not spell.on_post:
            cost = straight / HOUR + overtime * self.settings.overtime_rate
            return Earned(spell, straight / HOUR, 0, 0, overtime, cost)
        turn = spell.start + straight
        kinds = self._kinds[spell.start // QUARTER : turn // QUARTER]
        regular, night, sunday = (kinds.count(kind) * QUARTER / HOUR for kind in ("regular", "night", "sunday"))
        premium = scheme.premium((self.first_weekday + spell.day) % WEEK_DAYS, duty.start, duty.length)
        cost = (self.regular(spell.start, turn) + self.overtime(turn, spell.end)) * (1 + premium)
        return Earned(spell, regular, night, sunday, overtime, cost)

    def line(self, codes: Sequence[str], scheme: Scheme) -> float:
        """The cost of a line of the roster."""
        return sum(day.cost for day in self.earnings(codes, scheme))
