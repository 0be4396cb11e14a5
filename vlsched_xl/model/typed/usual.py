"""What a brought roster usually provides: its shifts, its people in each slot of the week, and each one's hours."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import takewhile
from statistics import median, median_high, median_low

from ..clock import DAY, EVERY_DAY, HOUR, QUARTER, WEEK_DAYS, runs
from ..codes import OFF, Duty, parse_duty
from ..demand import Demand
from ..period import CYCLE_DAYS, ONE_DAY, DateSpan
from ..shifts import STANDARD_LENGTH
from ..spelling.duties import Times
from .cells import Said
from .roster import TypedLine, TypedRoster, dates_between

_QUARTERS = DAY // QUARTER
_HALF_HOUR = HOUR // 2
_MOST_SHIFTS = 16
_DAYS_FOR_A_CONTRACT = 56
# An absence of this length takes in up to so many days off that follow it.
_LONG_ABSENCE, _DAYS_OFF_AFTER = 3, 2


def usual_shifts(roster: TypedRoster) -> list[Duty]:
    """The most frequent, in order of time."""
    duties = Counter(duty for line in roster.lines for said in line.days.values() if (duty := parse_duty(said.code)))
    return sorted(duty for duty, _ in duties.most_common(_MOST_SHIFTS))


def usual_eve(roster: TypedRoster, day: date) -> list[Duty]:
    """The duties that run into this weekday from the night before, on a middling one of its kind."""
    weekday = (day - ONE_DAY).weekday()
    nights = [
        [spell.duty for line in roster.lines for spell in line.on(on).worked if spell.end > DAY]
        for on in roster.dates
        if on.weekday() == weekday
    ]
    size = median_high(map(len, nights)) if nights else 0
    return next((night for night in nights if len(night) == size), [])


def usual_minimum(roster: TypedRoster, first_weekday: int) -> Demand:
    """For each slot of the week, the median of the people on post."""
    present = _people_present(roster)
    in_use = _dates_in_use(roster)
    any_day = [median(people) for people in zip(*(present[on] for on in in_use), strict=True)]
    week = [_usual_day([present[on] for on in _dates_for(weekday, in_use, roster)], any_day) for weekday in EVERY_DAY]
    people = tuple(need for day in range(CYCLE_DAYS) for need in week[(first_weekday + day) % WEEK_DAYS])
    if people[::2] == people[1::2]:
        return Demand(_HALF_HOUR, first_weekday, people[::2])
    return Demand(QUARTER, first_weekday, people)


def _dates_in_use(roster: TypedRoster) -> list[date]:
    return [on for on in roster.dates if any(line.on(on).typed for line in roster.lines)] or roster.dates


def _dates_for(weekday: int, in_use: Sequence[date], roster: TypedRoster) -> list[date]:
    """A date on which nothing at all is typed says nothing, unless that weekday is always so."""
    return [on for on in in_use if on.weekday() == weekday] or [on for on in roster.dates if on.weekday() == weekday]


def _usual_day(days: Sequence[Sequence[int]], any_day: Sequence[float]) -> list[int]:
    if not days:
        return [0] * _QUARTERS
    return [_middle([day[slot] for day in days], any_day[slot]) for slot in range(_QUARTERS)]


def _middle(counts: Sequence[int], on_any_day: float) -> int:
    """Of two middle values, the one that is more like the other days of the week."""
    return min(median_low(counts), median_high(counts), key=lambda count: abs(count - on_any_day))


def _people_present(roster: TypedRoster) -> dict[date, list[int]]:
    """By date and quarter hour."""
    people = [0] * (len(roster.dates) + 2) * _QUARTERS

    def quarters(day: int, spell: Times) -> range:
        start, end = spell.on_the_grid
        return range(max(day * _QUARTERS + start // QUARTER, 0), day * _QUARTERS + end // QUARTER)

    for duty in usual_eve(roster, roster.first):
        for quarter in quarters(-1, Times(duty.start, duty.end)):
            people[quarter] += 1
    for line in roster.lines:
        spells = (((on - roster.first).days, spell) for on, said in line.days.items() for spell in said.worked)
        for quarter in {quarter for day, spell in spells for quarter in quarters(day, spell)}:
            people[quarter] += 1
    return {on: people[day * _QUARTERS : (day + 1) * _QUARTERS] for day, on in enumerate(roster.dates)}


def usual_week(roster: TypedRoster, line: TypedLine, service: DateSpan, until: date) -> int | None:
    """Someone's minutes a week, over the eight weeks up to a date and absences aside. None if they were never there."""
    reach = timedelta(_DAYS_FOR_A_CONTRACT - 1)
    last = min(roster.last, max(until, roster.first + reach))
    days = [line.on(on) for on in dates_between(max(roster.first, last - reach), last) if on in service]
    away = _days_away(days)
    codes = [said.code for day, said in enumerate(days) if day not in away]
    if not codes:
        return None
    minutes = sum(_minutes(code) for code in codes)
    return round(minutes * WEEK_DAYS / len(codes) / _HALF_HOUR) * _HALF_HOUR


def _days_away(days: Sequence[Said]) -> set[int]:
    away: set[int] = set()
    for run in runs(day for day, said in enumerate(days) if said.is_away):
        away.update(run)
        if len(run) >= _LONG_ABSENCE:
            after = range(run.stop, min(len(days), run.stop + _DAYS_OFF_AFTER))
            away.update(takewhile(lambda day: days[day].code == OFF, after))
    return away


def _minutes(code: str) -> int:
    if duty := parse_duty(code):
        return duty.end - duty.start
    return 0 if code == OFF else STANDARD_LENGTH
