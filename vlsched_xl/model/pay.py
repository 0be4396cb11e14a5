"""The pay rules. Costs are billable hours: one ordinary hour is 1."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate

from .clock import DAY, HOUR, QUARTER, SATURDAY, SUNDAY, WEEK_DAYS
from .period import CYCLE_DAYS, CYCLE_WEEKS
from .settings import Settings
from .shifts import Scheme, Shift
from .time_zones import STEADY_CLOCK, Clock, clock_in
from .timeline import Spell, paid_spells

WEEKS_A_YEAR = 52
# The last day's duties, and standby after those, run on into the next days.
_DAYS_OVER = 2
# The classes of an hour at straight time.
_REGULAR, _NIGHT, _SUNDAY = "regular", "night", "sunday"


@dataclass(frozen=True)
class Earned:
    """One paid day. Each hour is in one class only; Saturday daytime is regular, though paid more."""

    spell: Spell
    regular: float
    night: float
    sunday: float
    overtime: float
    cost: float


@dataclass(frozen=True)
class SpecialDays:
    """What sets some real dates apart from a plain cycle. Days count from the tariff's first."""

    # Holidays and the days in lieu of them.
    days_off: Collection[int] = ()
    holidays: Collection[int] = ()
    clock: Clock = STEADY_CLOCK


_NOTHING_SPECIAL = SpecialDays()


class Tariff:
    """The price of each quarter hour of some days: a cycle of the roster, unless `days` says otherwise.

    Its minutes are those that really pass, which differ from the clock's only once that has changed.
    """

    def __init__(
        self, settings: Settings, first_weekday: int, special: SpecialDays = _NOTHING_SPECIAL, days: int = CYCLE_DAYS
    ) -> None:
        self.settings = settings
        self.first_weekday = first_weekday
        self.clock = special.clock
        self._kinds: list[str] = []
        regular_rates, overtime_rates = [], []
        for minute in map(special.clock.shown, range(0, (days + _DAYS_OVER) * DAY, QUARTER)):
            kind, rate = self._differential(minute)
            holiday_rate = 1 + settings.holiday_extra if minute // DAY in special.holidays else 1
            rate = max(rate, holiday_rate)
            in_overtime = max(rate, 1 + settings.sunday_extra) if minute // DAY in special.days_off else rate
            capped = min(in_overtime, 1 + settings.overtime_cap)
            self._kinds.append(kind)
            regular_rates.append(rate)
            overtime_rates.append(max(settings.overtime_rate * capped, holiday_rate))
        self._regular_sum = [0.0, *accumulate(regular_rates)]
        self._overtime_sum = [0.0, *accumulate(overtime_rates)]

    @classmethod
    def for_the_roster(cls, settings: Settings, start: date) -> "Tariff":
        """Of a cycle from this date. A holiday's differential and a change of the clocks are no part of it."""
        return cls(settings, start.weekday(), SpecialDays(days_off=_days_off(settings, start, CYCLE_DAYS)))

    @classmethod
    def on_dates(cls, settings: Settings, start: date, days: int) -> "Tariff":
        """What is really paid on these dates."""
        holidays = settings.holidays.around(start, start + timedelta(days))
        special = SpecialDays(
            days_off=_days_off(settings, start, days),
            holidays={(holiday.on - start).days for holiday in holidays},
            clock=clock_in(settings.time_zone, start, range(-WEEK_DAYS, days + _DAYS_OVER)),
        )
        return cls(settings, start.weekday(), special, days)

    def _differential(self, minute: int) -> tuple[str, float]:
        """The class of an hour on the payroll, and its rate: the highest that applies."""
        settings, weekday = self.settings, (self.first_weekday + minute // DAY) % WEEK_DAYS
        is_night = (minute - settings.night_from) % DAY < (settings.night_until - settings.night_from) % DAY
        night_extra = settings.night_extra if is_night else 0.0
        weekend_extra = {SATURDAY: settings.saturday_extra, SUNDAY: settings.sunday_extra}.get(weekday, 0.0)
        rate = 1 + max(weekend_extra, night_extra)
        if weekday == SUNDAY:
            return _SUNDAY, rate
        return (_NIGHT if is_night else _REGULAR), rate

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
        within_the_limit = shift.length * CYCLE_WEEKS * settings.weekly_overtime / settings.period_minutes
        turned = straight - within_the_limit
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
            length = self.clock.minutes_between(spell.start, spell.start + spell.duty.length)
            straight = self.straight_minutes(length) if spell.on_post else length
            if weekly_limit:
                straight = min(straight, weekly_limit - straight_in_week[week])
            straight_in_week[week] += straight
            if spell.day >= 0:
                found.append(self._earned(spell, straight, scheme))
        return found

    def _earned(self, spell: Spell, straight: int, scheme: Scheme) -> Earned:
        duty = spell.duty
        start, end = self.clock.elapsed(spell.start), self.clock.elapsed(spell.end)
        overtime = (end - start - straight) / HOUR
        if not spell.on_post:
            cost = straight / HOUR + overtime * self.settings.overtime_rate
            return Earned(spell, regular=straight / HOUR, night=0, sunday=0, overtime=overtime, cost=cost)
        turn = start + straight
        kinds = self._kinds[start // QUARTER : turn // QUARTER]
        regular, night, sunday = (kinds.count(kind) * QUARTER / HOUR for kind in (_REGULAR, _NIGHT, _SUNDAY))
        premium = scheme.premium((self.first_weekday + spell.day) % WEEK_DAYS, duty.start, duty.length)
        cost = (self.regular(start, turn) + self.overtime(turn, end)) * (1 + premium)
        return Earned(spell, regular=regular, night=night, sunday=sunday, overtime=overtime, cost=cost)

    def line(self, codes: Sequence[str], scheme: Scheme) -> float:
        """The cost of a line of the roster."""
        return sum(day.cost for day in self.earnings(codes, scheme))


def _days_off(settings: Settings, start: date, days: int) -> set[int]:
    listed = settings.holidays.among([start + timedelta(day) for day in range(days + 1)])
    return {(day - start).days for day in listed}
