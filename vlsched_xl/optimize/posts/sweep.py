"""Fill the seats as time goes on. Nobody is moved while their seat is open, unless a more pressing one needs them."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ...model.clock import DAY
from ...model.post_plan import SPARE, Stand
from .itineraries import Itinerary, OutOfTurn, Presence, joined
from .seats import Rank, Seat

# Any seat is more pressing than being spare.
_SPARE_RANK = max(Rank) + 1


@dataclass(eq=False)
class _Guard:
    presence: Presence
    # Since when they have been in this seat, or spare.
    since: int
    seat: Seat | None = None
    stands: list[Stand] = field(default_factory=list)

    @property
    def rank(self) -> int:
        return self.seat.rank if self.seat else _SPARE_RANK

    def take(self, seat: Seat | None, now: int) -> None:
        post, skill = (self.seat.post, self.seat.skill) if self.seat else (SPARE, "")
        self.stands.append(Stand(self.since, now, post, skill))
        self.seat, self.since = seat, now


class _Drawbacks(NamedTuple):
    """Of giving a guard a seat, the gravest first."""

    is_out_of_turn: bool
    # Of post, that it would lead to.
    changes: int
    skills_tied_up: int
    minutes_between_their_ends: int


class _Match(NamedTuple):
    """Seats that are alike, and free guards who are alike and may take them."""

    drawbacks: _Drawbacks
    seats: list[Seat]
    guards: list[_Guard]


class Sweep:
    def __init__(self, seats: Sequence[Seat], presences: Sequence[Presence], is_out_of_turn: OutOfTurn) -> None:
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
            for rank in Rank:
                self._fill_from_the_free(rank)
                if rank != Rank.GENERAL:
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

    def _fill_from_the_free(self, rank: Rank) -> None:
        """The best matches first."""
        for match in sorted(self._matches(rank), key=lambda match: match.drawbacks):
            while match.seats and match.guards:
                self._move(match.guards.pop(), match.seats.pop())

    def _matches(self, rank: Rank) -> list[_Match]:
        """They share their lists, so a seat or a guard that one of them takes is gone from the others."""
        vacant = defaultdict(list)
        for seat in self._vacant():
            if seat.rank == rank:
                vacant[seat.post, seat.skill, seat.end].append(seat)
        if not vacant:
            return []
        free = defaultdict(list)
        for guard in self._on_duty:
            if not guard.seat:
                free[guard.presence, guard.since == self._now].append(guard)
        return [
            _Match(self._drawbacks(seats[0], guards[0]), seats, guards)
            for seats in vacant.values()
            for guards in free.values()
            if guards[0].presence.has(seats[0].skill, self._now)
        ]

    def _drawbacks(self, seat: Seat, guard: _Guard) -> _Drawbacks:
        presence = guard.presence
        leaves_first = presence.end < seat.end
        changes = [leaves_first and presence.end not in self._arriving]
        if seat.is_on_a_route:
            changes.append(leaves_first)
        else:
            has_been_spare = guard.since < self._now
            stays_on = seat.end < presence.end
            changes += [has_been_spare, stays_on]
        return _Drawbacks(
            is_out_of_turn=self._is_out_of_turn(seat.post, presence),
            changes=sum(changes),
            skills_tied_up=len(presence.skills),
            minutes_between_their_ends=abs(seat.end - presence.end),
        )

    def _fill_by_moving(self, rank: Rank) -> None:
        hopeless = set()
        for seat in self._vacant():
            if seat.rank == rank and seat.skill not in hopeless and not self._moved_into(seat):
                hopeless.add(seat.skill)

    def _moved_into(self, empty: Seat) -> bool:
        """The shortest chain of moves that ends with someone who is free, or in a less pressing seat."""
        moves: dict[_Guard, Seat] = {}
        skills_tried = {empty.skill}
        waiting = deque([empty])
        while waiting:
            seat = waiting.popleft()
            able = [guard for guard in self._able_for(seat) if guard not in moves]
            moves |= dict.fromkeys(able, seat)
            least_missed = max(able, key=lambda guard: guard.rank, default=None)
            if least_missed and least_missed.rank > empty.rank:
                self._move_up(least_missed, moves)
                return True
            if not empty.skill:
                break  # everyone has been asked
            for guard in able:
                if guard.seat and guard.seat.skill not in skills_tried:
                    skills_tried.add(guard.seat.skill)
                    waiting.append(guard.seat)
        return False

    def _able_for(self, seat: Seat) -> list[_Guard]:
        return [guard for guard in self._on_duty if guard.presence.has(seat.skill, self._now)]

    def _move_up(self, last: _Guard, moves: dict[_Guard, Seat]) -> None:
        chain = [last]
        while displaced := self._seated[moves[chain[-1]]]:
            chain.append(displaced)
        for guard in reversed(chain):
            self._move(guard, moves[guard])
