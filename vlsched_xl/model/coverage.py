"""Who is on post in each slot of a real period, against the minimum. The live formulas mirror this."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from .clock import DAY, PERIOD, PERIOD_DAYS
from .codes import OFF, parse_duty
from .demand import Demand
from .schedule import Row, Schedule


@dataclass(frozen=True)
class Shortage:
    """Consecutive slots of one day that lack the same number of people."""

    day: int
    start: int
    end: int
    missing: int


class Coverage:
    """The 14 days, and the morning after up to the end of the last night as planned."""

    def __init__(self, schedule: Schedule, minimum: Demand) -> None:
        self.schedule, self.grid = schedule, minimum
        last_duties = (duty for row in schedule.rows if (duty := parse_duty(row.plan[-1])))
        overhang = max((duty.end - DAY for duty in last_duties), default=0)
        self.minimum = [*minimum.people, *minimum.people[: max(overhang, 0) // minimum.slot]]
        # From outside the period: the night before it, and the next period's first shifts.
        self.carried = self._count((codes[-1:] for codes in schedule.before.values()), -1)
        for slot, people in enumerate(self._count((codes[:1] for codes in schedule.after.values()), PERIOD_DAYS)):
            self.carried[slot] += people
        self.on_post = list(self.carried)
        for key, people in Counter(map(self._timeline, schedule.rows)).items():
            for slot in self._slots_added(*key):
                self.on_post[slot] += people

    def _slots(self, codes: Sequence[str], first_day: int) -> set[int]:
        """A set, so that overlapping duties of one person count once."""
        found: set[int] = set()
        for day, code in enumerate(codes, first_day):
            if duty := parse_duty(code):
                slots = self.grid.slots(day * DAY + duty.start, day * DAY + duty.end)
                found.update(range(max(slots.start, 0), min(slots.stop, len(self.minimum))))
        return found

    def _count(self, people: Iterable[tuple[str, ...]], first_day: int) -> list[int]:
        count = [0] * len(self.minimum)
        for codes, alike in Counter(people).items():
            for slot in self._slots(codes, first_day):
                count[slot] += alike
        return count

    def _timeline(self, row: Row) -> tuple[str, tuple[str, ...], str]:
        return self.eve(row.id), row.cells, self.morrow(row.id)

    def eve(self, guard: str) -> str:
        return self.schedule.before.get(guard, (OFF,))[-1]

    def morrow(self, guard: str) -> str:
        return self.schedule.after.get(guard, (OFF,))[0]

    def _slots_added(self, eve: str, cells: Sequence[str], morrow: str) -> set[int]:
        return self._slots(cells, 0) - self._slots([eve], -1) - self._slots([morrow], PERIOD_DAYS)

    def slots_of(self, row: Row, cells: Sequence[str]) -> set[int]:
        """The slots that this guard adds with these cells."""
        return self._slots_added(self.eve(row.id), cells, self.morrow(row.id))

    @property
    def end(self) -> int:
        return max(PERIOD, len(self.minimum) * self.grid.slot)

    @property
    def spare(self) -> list[int]:
        return [have - need for have, need in zip(self.on_post, self.minimum, strict=True)]

    @property
    def short_slots(self) -> int:
        return sum(spare < 0 for spare in self.spare)

    def shortages(self) -> Iterator[Shortage]:
        spare, grid = self.spare, self.grid
        for (day, lack), group in groupby(range(len(spare)), lambda slot: (slot // grid.per_day, -spare[slot])):
            if lack > 0:
                slots = list(group)
                yield Shortage(day, slots[0] * grid.slot - day * DAY, (slots[-1] + 1) * grid.slot - day * DAY, lack)
