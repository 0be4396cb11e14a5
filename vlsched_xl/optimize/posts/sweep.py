"""Fill the seats as time goes on. Nobody is moved while their seat is open, unless a more pressing one needs them."""

from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ...model.breaks import is_a_route
from ...model.clock import DAY
from ...model.post_plan import SPARE, Stand
from .itineraries import Itinerary, Presence, joined
from .seats import GENERAL, SKILLED, Seat


@dataclass(eq=False)
class _Guard:
    presence: Presence
    # Since when they have been in this seat, or spare.
    since: int
    seat: Seat | None = None
    stands: list[Stand] = field(default_factory=list)

    def take(self, seat: Seat | None, now: int) -> None:
        post, skill = (self.seat.post, self.seat.skill) if self.seat else (SPARE, "")
        self.stands.append(Stand(self.since, now, post, skill))
        self.seat, self.since = seat, now


class Sweep:
    """`is_out_of_turn` tells whether a post's breaks are timed for another shift than this one."""

    def __init__(
        self, seats: Sequence[Seat], presences: Sequence[Presence], is_out_of_turn: Callable[[str, Presence], bool]
    ) -> None:
        self._is_out_of_turn = is_out_of_turn
        self._guards = [_Guard(presence, since=presence.start) for presence in sorted(presences)]
        self._arriving: dict[int, list[_Guard]] = defaultdict(list)
        for guard in self._guards:
            self._arriving[guard.presence.start].append(guard)
        self._opening: dict[int, list[Seat]] = defaultdict(list)
        for seat in seats:
            self._opening[seat.start].append(seat)
        self._times = {time for seat in seats for time in (seat.start, seat.end)}
        self._times |= {time for presence in presences for time in (presence.start, presence.end)}
        self._times |= {(presence.day + 1) * DAY for presence in presences if presence.skills != presence.skills_later}
        self._now = 0
        self._on_duty: list[_Guard] = []
        self._seated: dict[Seat, _Guard | None] = {}

    def run(self) -> tuple[list[Itinerary], list[Stand]]:
        """What each does, and the seats that stay empty."""
        empty: dict[Seat, list[Stand]] = defaultdict(list)
        for now, until in pairwise(sorted(self._times)):
            self._now = now
            self._let_time_pass()
            for rank in range(SKILLED, GENERAL + 1):
                self._fill_from_the_free(rank)
                self._fill_by_moving(rank)
            for seat in self._vacant():
                empty[seat].append(Stand(self._now, until, seat.post, seat.skill))
        for guard in self._on_duty:
            guard.take(None, guard.presence.end)
        itineraries = [Itinerary(guard.presence, joined(guard.stands)) for guard in self._guards]
        return itineraries, [stand for stands in empty.values() for stand in joined(stands)]

    def _let_time_pass(self) -> None:
        now = self._now
        for guard in self._on_duty:
            has_to_rise = guard.seat and (guard.seat.end <= now or not guard.presence.has(guard.seat.skill, now))
            if has_to_rise or guard.presence.end <= now:
                self._move(guard, None)
        self._on_duty = [guard for guard in self._on_duty if guard.presence.end > now] + self._arriving.get(now, [])
        self._seated = {seat: guard for seat, guard in self._seated.items() if seat.end > now}
        self._seated |= dict.fromkeys(self._opening.get(now, []))

    def _move(self, guard: _Guard, seat: Seat | None) -> None:
        if guard.seat:
            self._seated[guard.seat] = None
        guard.take(seat, self._now)
        if seat:
            self._seated[seat] = guard

    def _vacant(self) -> list[Seat]:
        return [seat for seat, guard in self._seated.items() if not guard]

    def _fill_from_the_free(self, rank: int) -> None:
        """The best pairs first. Seats that are alike are taken together, and so are guards."""
        seats, guards = defaultdict(list), defaultdict(list)
        for seat in self._vacant():
            if seat.rank == rank:
                seats[seat.post, seat.skill, seat.end].append(seat)
        for guard in self._on_duty if seats else ():
            if not guard.seat:
                guards[guard.presence, guard.since == self._now].append(guard)
        pairs = [
            (alike_seats, alike_guards)
            for alike_seats in seats.values()
            for alike_guards in guards.values()
            if alike_guards[0].presence.has(alike_seats[0].skill, self._now)
        ]
        for alike_seats, alike_guards in sorted(pairs, key=lambda pair: self._drawbacks(pair[0][0], pair[1][0])):
            while alike_seats and alike_guards:
                self._move(alike_guards.pop(), alike_seats.pop())

    def _drawbacks(self, seat: Seat, guard: _Guard) -> tuple[bool, int, int, int]:
        """Above all, the changes of post that this pair would lead to."""
        presence = guard.presence
        changes = int(presence.end < seat.end and presence.end not in self._arriving)
        if is_a_route(seat.post):
            changes += presence.end < seat.end
        else:
            changes += (guard.since < self._now) + (seat.end < presence.end)
        return self._is_out_of_turn(seat.post, presence), changes, len(presence.skills), abs(seat.end - presence.end)

    def _fill_by_moving(self, rank: int) -> None:
        hopeless = set()
        for seat in self._vacant():
            if seat.rank == rank < GENERAL and seat.skill not in hopeless and not self._moved_into(seat):
                hopeless.add(seat.skill)

    def _moved_into(self, empty: Seat) -> bool:
        """The shortest chain of moves that ends with someone who is free, or in a less pressing seat."""
        moves: dict[_Guard, Seat] = {}
        tried, waiting = {empty.skill}, deque([empty])
        while waiting:
            seat = waiting.popleft()
            able = [
                guard for guard in self._on_duty if guard not in moves and guard.presence.has(seat.skill, self._now)
            ]
            moves |= dict.fromkeys(able, seat)
            if movable := [guard for guard in able if not guard.seat or guard.seat.rank > empty.rank]:
                self._move_up(max(movable, key=lambda guard: guard.seat.rank if guard.seat else GENERAL + 1), moves)
                return True
            for guard in able if empty.skill else ():
                if guard.seat and guard.seat.skill not in tried:
                    tried.add(guard.seat.skill)
                    waiting.append(guard.seat)
        return False

    def _move_up(self, last: _Guard, moves: dict[_Guard, Seat]) -> None:
        chain = [last]
        while displaced := self._seated[moves[chain[-1]]]:
            chain.append(displaced)
        for guard in reversed(chain):
            self._move(guard, moves[guard])
