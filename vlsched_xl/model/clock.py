"""Time as whole minutes from midnight of the period's first day."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta

QUARTER = 15
HOUR = 60
DAY = 24 * HOUR
NOON = DAY // 2
WEEK_DAYS = 7
SHORTEST_MONTH, LONGEST_MONTH = 28, 31
SLOT_LENGTHS = (60, 30, 15)

LONG_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAY_NAMES = tuple(name[:3] for name in LONG_DAY_NAMES)
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONDAY, SATURDAY, SUNDAY = 0, 5, 6
EVERY_DAY = tuple(range(WEEK_DAYS))
WEEKDAYS = EVERY_DAY[:SATURDAY]


def clock(minute: int) -> str:
    """`06:00`."""
    return f"{minute % DAY // HOUR:02}:{minute % HOUR:02}"


def end_clock(minute: int) -> str:
    """Like `clock`, but midnight closes the day."""
    return clock(minute) if minute % DAY else "24:00"


def span(start: int, end: int) -> str:
    """`06:00–14:00`."""
    return f"{clock(start)}–{end_clock(end)}"


def hhmm(minute: int) -> str:
    """`0600`."""
    return clock(minute).replace(":", "")


def hours(minutes: float) -> str:
    """`8` or `7.5`."""
    return f"{minutes / HOUR:g}"


def past_midnight(ends: Iterable[int]) -> int:
    """The minutes by which the latest of these times runs into the next day; 0 if none does."""
    return max([DAY, *ends]) - DAY


def day_label(day: date) -> str:
    """`Mon 1 Mar`."""
    return f"{DAY_NAMES[day.weekday()]} {day.day} {MONTH_NAMES[day.month - 1]}"


def date_label(day: date) -> str:
    """`Mon 1 Mar 2027`."""
    return f"{day_label(day)} {day.year}"


def monday_of(day: date) -> date:
    """The Monday of a date's week."""
    return day - timedelta(day.weekday())


def runs(numbers: Iterable[int]) -> Iterator[range]:
    """Group numbers into stretches of consecutive ones."""
    pending = sorted(set(numbers))
    first = 0
    for index, number in enumerate(pending, 1):
        if index == len(pending) or pending[index] != number + 1:
            yield range(pending[first], number + 1)
            first = index


def cyclic_runs(numbers: Iterable[int], size: int) -> list[range]:
    """Like `runs` on a circle: a stretch over the end counts on past `size`."""
    found = list(runs(numbers))
    if len(found) > 1 and found[0].start == 0 and found[-1].stop == size:
        return [*found[1:-1], range(found[-1].start, size + found[0].stop)]
    return found


def longest_cyclic_run(holds: Sequence[bool]) -> int:
    """The most places in a row, round a circle, at which something holds."""
    places = [place for place, is_true in enumerate(holds) if is_true]
    return max(map(len, cyclic_runs(places, len(holds))), default=0)


def days_label(weekdays: Iterable[int]) -> str:
    """`Mon-Fri`, or `Mon, Wed`."""
    return ", ".join(
        DAY_NAMES[run[0]] if len(run) == 1 else f"{DAY_NAMES[run[0]]}-{DAY_NAMES[run[-1]]}" for run in runs(weekdays)
    )


def coarsest_slot(minutes: Iterable[int]) -> int:
    """The longest slot on whose grid all these times lie."""
    times = set(minutes)
    return next((slot for slot in SLOT_LENGTHS if not any(time % slot for time in times)), QUARTER)
