"""The pay rules. Costs are billable hours: one ordinary hour is 1."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import accumulate

from .clock import DAY, HOUR, PERIOD_DAYS, QUARTER, SATURDAY, SUNDAY, WEEK_DAYS
from .codes import Duty
from .rules import Work, paid_work
from .settings import Settings
from .shifts import Scheme, Shift

WEEKS_A_YEAR = 52


@dataclass(frozen=True)
class Earned:
    """One paid day. Each hour is in one class only; Saturday daytime is regular, though paid more."""

    work: Work
    regular: float
    night: float
    sunday: float
    overtime: float
    cost: float


class Tariff:
    """The price of each quarter hour of a period."""

    def __init__(self, settings: Settings, first_weekday: int, holidays: Collection[int] = ()) -> None:
        self.settings, self.first_weekday = settings, first_weekday
        minutes = range(0, (PERIOD_DAYS + 2) * DAY, QUARTER)
        self._kinds, self._regular = zip(*map(self._differential, minutes), strict=True)
        self._overtime = []
        for minute, rate in zip(minutes, self._regular, strict=True):
            if minute // DAY in holidays:
                rate = max(rate, 1 + settings.sunday_extra)
            self._overtime.append(settings.overtime_rate * min(rate, 1 + settings.overtime_cap))
        self._regular_sum = [0.0, *accumulate(self._regular)]
        self._overtime_sum = [0.0, *accumulate(self._overtime)]

    def _differential(self, minute: int) -> tuple[str, float]:
        """The class of an hour on the payroll, and its rate: the highest that applies."""
        settings, weekday = self.settings, (self.first_weekday + minute // DAY) % WEEK_DAYS
        night = (minute - settings.night_from) % DAY < (settings.night_until - settings.night_from) % DAY
        weekend = {SATURDAY: settings.saturday_extra, SUNDAY: settings.sunday_extra}.get(weekday, 0.0)
        kind = "sunday" if weekday == SUNDAY else "night" if night else "regular"
        return kind, 1 + max(weekend, settings.night_extra * night)

    def regular(self, start: int, end: int) -> float:
        return (self._regular_sum[end // QUARTER] - self._regular_sum[start // QUARTER]) * QUARTER / HOUR

    def overtime(self, start: int, end: int) -> float:
        return (self._overtime_sum[end // QUARTER] - self._overtime_sum[start // QUARTER]) * QUARTER / HOUR

    def straight_minutes(self, length: int) -> int:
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
        turned = straight - shift.length * 2 * settings.weekly_overtime / settings.period_minutes
        start = day * DAY + shift.start
        surcharge = self.overtime(start, start + straight) - self.regular(start, start + straight)
        return cost + surcharge * (1 + shift.premium) * max(turned, 0) / straight

    def earnings(self, codes: Sequence[str], scheme: Scheme, training: int = 0) -> list[Earned]:
        """A person's pay day by day. Weekly overtime falls on the last hours of the pay week."""
        spells = paid_work(codes, self.settings, training)
        straight = {s.day: self.straight_minutes(s.duty.length) if s.on_post else s.duty.length for s in spells}
        for week in (0, 1) if self.settings.weekly_overtime else ():
            days = [day for day in straight if day // WEEK_DAYS == week]
            excess = sum(straight[day] for day in days) - (self.settings.weekly_overtime or 0)
            for day in reversed(days):
                turned = max(0, min(excess, straight[day]))
                straight[day] -= turned
                excess -= turned
        return [self._earned(spell, straight[spell.day], scheme) for spell in spells]

    def _earned(self, spell: Work, straight: int, scheme: Scheme) -> Earned:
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

    def line(self, codes: Sequence[str], scheme: Scheme, training: int = 0) -> float:
        return sum(day.cost for day in self.earnings(codes, scheme, training))
