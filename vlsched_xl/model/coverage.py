"""Who is on post in each slot of a period, against the minimum. The live formulas mirror this."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from .clock import DAY
from .codes import OFF, parse_duty
from .row import Row, is_id_key
from .schedule import Schedule


@dataclass(frozen=True)
class Shortage:
    """Consecutive slots of one day that lack the same number of people."""

    day: int
    start: int
    end: int
    missing: int


class Coverage:
    """The period, and the morning after up to the end of the last night as planned."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.grid = schedule.minimum.total
        self.days = schedule.period.days
        self.end = self.days * DAY + _morning_after(schedule)
        self.minimum = self.grid.people[: self.end // self.grid.slot]

        nobodys_nights, nights = self._nights_before()
        next_shifts = [schedule.line_code(line.id, self.days) for line in schedule.roster.lines]
        # From outside the period: the night before it, and the next period's first shifts.
        self.carried = _added(self._count_duties(nights, -1), self._count_duties(next_shifts, self.days))
        self.carried_open = self._count_duties(nobodys_nights, -1)
        by_people = self._count_rows(map(self._as_manned, schedule.rows))
        by_rows = self._count_rows(map(self.with_eve_and_morrow, schedule.rows)) if schedule.is_named else by_people
        self.on_post = _added(self.carried, by_people)
        self.on_open_lines = _added(
            self.carried_open, [rows - people for rows, people in zip(by_rows, by_people, strict=True)]
        )

    def _nights_before(self) -> tuple[list[str], list[str]]:
        """The codes of the period's eve: those of open lines, and those of people."""
        history = self.schedule.history
        nobodys: list[str] = []
        worked: list[str] = []
        for key, entries in history.days.items():
            was_open = history.named and is_id_key(key)
            (nobodys if was_open else worked).append(entries[-1].cell)
        return nobodys, worked

    def _slots(self, codes: Sequence[str], first_day: int) -> set[int]:
        """A set, so that overlapping duties of one person count once."""
        found: set[int] = set()
        for day, code in enumerate(codes, first_day):
            if duty := parse_duty(code):
                slots = self.grid.slots(day * DAY + duty.start, day * DAY + duty.end)
                found.update(range(max(slots.start, 0), min(slots.stop, len(self.minimum))))
        return found

    def _count_duties(self, codes: Iterable[str], day: int) -> list[int]:
        count = [0] * len(self.minimum)
        for code, people in Counter(codes).items():
            for slot in self._slots([code], day):
                count[slot] += people
        return count

    def _count_rows(self, rows: Iterable[tuple[str, ...]]) -> list[int]:
        count = [0] * len(self.minimum)
        for codes, people in Counter(rows).items():
            for slot in self._slots_added(codes):
                count[slot] += people
        return count

    def with_eve_and_morrow(self, row: Row) -> tuple[str, ...]:
        """The row's cells, between the codes of the day before the period and of the day after."""
        before = self.schedule.history.of(row)
        eve = before[-1].cell if before else OFF
        return (eve, *row.cells, *self.schedule.onward(row, 1))

    def _as_manned(self, row: Row) -> tuple[str, ...]:
        eve, *cells, morrow = self.with_eve_and_morrow(row)
        manned = self.schedule.days_manned(row)
        return (eve, *(code if day in manned else OFF for day, code in enumerate(cells)), morrow)

    def _slots_added(self, codes: Sequence[str]) -> set[int]:
        eve, *cells, morrow = codes
        return self._slots(cells, 0) - self._slots([eve], -1) - self._slots([morrow], self.days)

    def slots_of(self, row: Row) -> set[int]:
        """The slots that a row adds to those carried from outside the period."""
        return self._slots_added(self.with_eve_and_morrow(row))

    @cached_property
    def spare(self) -> list[int]:
        """People on post less the minimum. An open line is nobody."""
        return [have - need for have, need in zip(self.on_post, self.minimum, strict=True)]

    @cached_property
    def spare_once_filled(self) -> list[int]:
        """What the spare would be with someone on every open line."""
        return _added(self.spare, self.on_open_lines)

    @property
    def short_slots(self) -> int:
        """Those below the minimum even with every open line filled."""
        return sum(spare < 0 for spare in self.spare_once_filled)

    @property
    def open_slots(self) -> int:
        """Those that reach the minimum only by counting open lines."""
        return sum(spare < 0 <= filled for spare, filled in zip(self.spare, self.spare_once_filled, strict=True))

    @property
    def is_complete(self) -> bool:
        return min(self.spare) >= 0

    def shortages(self) -> list[Shortage]:
        """The people missing even with every open line filled."""
        return list(self._stretches([-spare for spare in self.spare_once_filled]))

    def open_duties(self) -> list[Shortage]:
        """The people missing because a line is open."""
        needed = [min(-spare, lines) for spare, lines in zip(self.spare, self.on_open_lines, strict=True)]
        return list(self._stretches(needed))

    def gaps(self) -> list[Shortage]:
        """The people missing, for either reason."""
        return list(self._stretches([-spare for spare in self.spare]))

    def _stretches(self, missing: Sequence[int]) -> Iterator[Shortage]:
        grid = self.grid
        for (day, people), group in groupby(range(len(missing)), lambda slot: (slot // grid.per_day, missing[slot])):
            if people > 0:
                slots = list(group)
                start, end = slots[0] * grid.slot, (slots[-1] + 1) * grid.slot
                yield Shortage(day=day, start=start - day * DAY, end=end - day * DAY, missing=people)


def _morning_after(schedule: Schedule) -> int:
    """The minutes of the day after the period for which it answers."""
    if not schedule.is_by_staff:
        ends = [duty.end for row in schedule.rows if (duty := parse_duty(row.plan[-1]))]
        return max([DAY, *ends]) - DAY
    # The next period's shifts are not known yet, so it takes over as soon as one of them can begin.
    period, shifts = schedule.period, schedule.roster.scheme.shifts
    ends = [shift.end for shift in shifts if period.weekday(period.days - 1) in shift.weekdays]
    starts = [shift.start for shift in shifts if period.weekday(period.days) in shift.weekdays]
    return min([max([DAY, *ends]) - DAY, *starts])


def _added(one: Sequence[int], other: Sequence[int]) -> list[int]:
    return [a + b for a, b in zip(one, other, strict=True)]
