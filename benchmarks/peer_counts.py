"""People per shift on Zone 1 with scheme C's starts: ours against pyworkforce."""

import time

from vlsched_xl.model.clock import DAY, HOUR, WEEKDAYS
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.roster import headcount
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Scheme, Shift
from vlsched_xl.optimize.counts import solve_counts
from vlsched_xl.optimize.deadline import Deadline

from .measure import Rows, zone1

SCHEME_C = Scheme(
    "C",
    tuple(Shift(hour * HOUR, weekdays=WEEKDAYS) for hour in (4, 12))
    + tuple(Shift(hour * HOUR) for hour in (6, 14, 22)),
)
MINIMUM = Demand(30, 0, tuple(need for day in zone1() for need in day) * 2)


def _short_slots(spells: list[tuple[int, int, int]]) -> int:
    """In a real week, where a night runs into the next day."""
    both_weeks = [(start + week, end + week, people) for start, end, people in spells for week in (0, 7 * DAY)]
    return sum(have < need for have, need in zip(headcount(MINIMUM, both_weeks), MINIMUM.people, strict=True)) // 2


def rows() -> Rows:
    """For the table Shift counts."""
    yield "vlsched_xl", *_ours(Settings())
    yield "vlsched_xl, no hold-overs", *_ours(Settings(max_hold=0))
    yield "pyworkforce", *_theirs()


def _ours(settings: Settings) -> tuple[object, ...]:
    began = time.perf_counter()
    counts = solve_counts(MINIMUM, SCHEME_C, Tariff(settings, 0), Deadline(60))
    seconds = time.perf_counter() - began
    spells = []
    for row in counts.rows:
        start, end = row.day * DAY + row.shift.start, row.day * DAY + row.shift.end
        spells.append((start, end, row.people))
        spells += [(end + hour * HOUR, end + (hour + 1) * HOUR, people) for hour, people in enumerate(row.held)]
    return f"{counts.billable:.1f}", _short_slots(spells), f"{seconds:.2f}"


def _theirs() -> tuple[object, ...]:
    try:
        from pyworkforce.scheduling import MinRequiredResources
    except ImportError:
        return "not installed", "", ""
    tariff, shifts = Tariff(Settings(), 0), {str(shift.start): shift for shift in SCHEME_C.shifts}
    # It takes one day's pattern and one cost for each shift.
    covers = {name: [int((m - s.start) % DAY < s.length) for m in range(0, DAY, 30)] for name, s in shifts.items()}
    costs = {name: round(10 * tariff.shift(0, shift)) for name, shift in shifts.items()}
    began = time.perf_counter()
    found = MinRequiredResources(
        num_days=7,
        periods=48,
        shifts_coverage=covers,
        required_resources=zone1(),
        max_period_concurrency=500,
        max_shift_concurrency=500,
        cost_dict=costs,
    ).solve()["resources_shifts"]
    seconds = time.perf_counter() - began
    staffed = [(entry["day"], shifts[entry["shift"]], entry["resources"]) for entry in found]
    billable = sum(people * tariff.shift(day, shift) for day, shift, people in staffed)
    short = _short_slots([(day * DAY + s.start, day * DAY + s.end, people) for day, s, people in staffed])
    return f"{billable:.1f}", short, f"{seconds:.2f}"
