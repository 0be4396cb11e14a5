"""The scheme `Heuristic`: the study's steps 2 to 5, which lay a few shifts over the daily surge."""

from dataclasses import dataclass
from itertools import accumulate

from ..model.clock import DAY, HOUR, clock, cyclic_runs, days_label, hours, span
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.period import CYCLE_DAYS
from ..model.settings import Settings
from ..model.shifts import HEURISTIC, LONGEST_PART_TIME, STANDARD_LENGTH, Scheme, Shift, baseline
from .pricer import Pricer

# Up to so many hours of surge: the hours of the shifts to add.
_LENGTH_TABLE = (
    (9, (8,)), (11, (10,)), (14, (12,)), (17, (8, 8)), (19, (8, 10)), (21, (10, 10)), (23, (10, 12)), (24, (8, 8, 8)),
)  # fmt: skip
_SHORTEST_SHIFT = 2 * HOUR
# Above this premium, a full shift is added in place of a part-time one.
_MOST_PREMIUM = 0.5
# How far the added shifts may slide from the middle of their surge.
_PLAY = HOUR


@dataclass(frozen=True)
class _Surge:
    start: int
    length: int
    weekdays: tuple[int, ...]


def surge_lengths(minutes: int, settings: Settings) -> tuple[int, ...]:
    """The study's table: the shifts for a surge this long."""
    premium = settings.part_time_premium
    if minutes <= LONGEST_PART_TIME and premium is not None and premium <= _MOST_PREMIUM:
        return (max(minutes, _SHORTEST_SHIFT),)
    lengths = next(lengths for most, lengths in _LENGTH_TABLE if minutes <= most * HOUR)
    return tuple(length * HOUR for length in lengths)


def heuristic(demand: Demand, tariff: Tariff) -> tuple[Scheme, tuple[tuple[str, str], ...]]:
    """The scheme, and the reasoning as headings with sentences."""
    policy = baseline(tariff.settings.baseline_starts)
    shifts = list(policy.shifts)
    busiest = [max(needs) for needs in zip(*map(demand.day, range(CYCLE_DAYS)), strict=True)]
    floors = [_floor(demand, busiest, shift) for shift in shifts]
    # The busiest shift's floor is part of the surge; the next is the higher baseline of part of the day.
    level = sorted(floors)[-2] if len(floors) > 1 else min(busiest)
    steps = [
        ("Baseline", _baseline_in_words(demand, shifts, floors)),
        ("Baseline shifts", f"Policy gives {policy.describe()}: 8 hours each, every day."),
    ]
    surges = _surges(demand, busiest, level)
    if not surges:
        steps.append(("Surge", f"The minimum never rises above {level}, so no shift is added."))
    for surge in surges:
        added = [] if _hold_over_will_do(surge, shifts, tariff.settings) else _placed(demand, tariff, shifts, surge)
        steps += [("Surge", _surge_in_words(surge, level)), ("Surge shifts", _added_in_words(added))]
        shifts += [shift for shift in added if not any(_includes(other, shift) for other in shifts)]
    return Scheme(HEURISTIC, tuple(sorted(shifts))), tuple(steps)


def _floor(demand: Demand, busiest: list[int], shift: Shift) -> int:
    return min(busiest[slot % demand.per_day] for slot in demand.slots(shift.start, shift.end))


def _baseline_in_words(demand: Demand, shifts: list[Shift], floors: list[int]) -> str:
    each = ", ".join(f"{floor} from {clock(shift.start)}" for floor, shift in zip(floors, shifts, strict=True))
    return f"{min(demand.people)} are needed at all times. On the busiest days each shift needs at least: {each}."


def _surge_in_words(surge: _Surge, level: int) -> str:
    when = f"{days_label(surge.weekdays)} {span(surge.start, surge.start + surge.length)}"
    unit = "hour" if surge.length == HOUR else "hours"
    return f"{when} is above {level}: {hours(surge.length)} consecutive {unit}."


def _added_in_words(added: list[Shift]) -> str:
    if not added:
        return "None: it is short and follows the end of a shift, so people are held over."
    table = " + ".join(hours(shift.length) for shift in added)
    kind = " part-time" if added[0].part_time else ""
    placed = "; ".join(map(str, added))
    return f"The length table gives {table}{kind} hours, cheapest as {placed}."


def _includes(shift: Shift, other: Shift) -> bool:
    return (shift.start, shift.length) == (other.start, other.length) and set(other.weekdays) <= set(shift.weekdays)


def _surges(demand: Demand, busiest: list[int], level: int) -> list[_Surge]:
    """Longest first. Dips too short to send anyone home do not end a surge."""
    size = demand.per_day
    above = {slot for slot, need in enumerate(busiest) if need > level}
    for dip in cyclic_runs(set(range(size)) - above, size):
        if len(dip) * demand.slot < HOUR:
            above |= {slot % size for slot in dip}
    found = []
    for run in sorted(cyclic_runs(above, size), key=len, reverse=True):
        days = {
            demand.weekday(day)
            for day in range(CYCLE_DAYS)
            if any(demand.people[(day * size + slot) % len(demand.people)] > level for slot in run)
        }
        found.append(_Surge(run.start * demand.slot, len(run) * demand.slot, tuple(sorted(days))))
    return found


def _hold_over_will_do(surge: _Surge, shifts: list[Shift], settings: Settings) -> bool:
    holds_needed = [(surge.start - shift.end) % DAY + surge.length for shift in shifts]
    return surge.length < _SHORTEST_SHIFT and any(hold <= settings.max_hold * HOUR for hold in holds_needed)


def _placed(demand: Demand, tariff: Tariff, shifts: list[Shift], surge: _Surge) -> list[Shift]:
    """Back to back and centred on the surge, then slid to where they bill least."""
    lengths = surge_lengths(surge.length, tariff.settings)
    premium = (tariff.settings.part_time_premium or 0.0) if lengths[0] < STANDARD_LENGTH else 0.0
    centred = (surge.start + (surge.length - sum(lengths)) // 2) // demand.slot * demand.slot
    options = []
    for slide in sorted(range(-_PLAY, _PLAY + 1, demand.slot), key=abs):
        for order in dict.fromkeys([lengths, lengths[::-1]]):
            starts = accumulate(order[:-1], initial=centred + slide)
            times = zip(starts, order, strict=True)
            options.append([Shift(start % DAY, length, surge.weekdays, premium) for start, length in times])
    pool = list(dict.fromkeys([*shifts, *(shift for option in options for shift in option)]))
    pricer = Pricer(demand, pool, tariff)
    return min(options, key=lambda option: round(pricer.price(map(pool.index, shifts + option)), 4))
