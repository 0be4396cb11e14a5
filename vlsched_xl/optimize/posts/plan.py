"""From a schedule to its post plan."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...model.clock import DAY
from ...model.codes import parse_duty
from ...model.coverage import Coverage
from ...model.demand import Post
from ...model.post_plan import SPARE, PostPlan, StandsByPerson
from ...model.row import Row
from ...model.schedule import Schedule
from ...model.skills import SkillSet, places_in
from ...model.tours import tours_of
from .itineraries import OutOfTurn, Presence, Stands, between, joined
from .seats import Seat, seats_of
from .sharing import Sharing, Worker
from .swaps import Swaps
from .sweep import Sweep


def plan_posts(coverage: Coverage, posts: Sequence[Post], issued: StandsByPerson) -> PostPlan:
    """As many seats are filled as can be. Where it makes no difference otherwise, people keep the posts `issued`."""
    seats = seats_of(coverage.schedule.minimum)
    is_out_of_turn = _out_of_turn(coverage.schedule, posts)
    workers = [worker for row in coverage.schedule.rows for worker in _duties(coverage, row)]
    presences = [*(worker.presence for worker in workers), *_from_outside(coverage)]
    itineraries, empty = Sweep(seats, presences, is_out_of_turn).run()
    stands = defaultdict(list)
    for itinerary in Swaps(itineraries, is_out_of_turn).settled():
        stands[itinerary.presence].append(itinerary.stands)
    routes = _route_ends(seats)
    postings = Sharing(issued).postings(workers, stands)
    return PostPlan(
        postings=tuple(posting._replace(stands=_waiting_on_the_route(posting.stands, routes)) for posting in postings),
        unmanned=tuple(between(empty, 0, coverage.end)),
    )


def _presence(coverage: Coverage, day: int, start: int, end: int, *, today: SkillSet, later: SkillSet) -> Presence:
    def names(held: SkillSet) -> tuple[str, ...]:
        return tuple(coverage.skills[place] for place in places_in(held))

    return Presence(day, max(start, 0), end, skills=names(today), skills_later=names(later))


def _duties(coverage: Coverage, row: Row) -> Iterator[Worker]:
    """Of two duties that overlap, the second counts from the end of the first."""
    eve = parse_duty(coverage.with_eve_and_morrow(row)[0])
    free_from = eve.end - DAY if eve else 0
    for day in coverage.schedule.days_manned(row):
        duty = parse_duty(row.cells[day]) if day < coverage.days else None
        if duty and (end := day * DAY + duty.end) > free_from:
            start = max(day * DAY + duty.start, free_from)
            today, later = coverage.skills_of(row, day), coverage.skills_of(row, day + 1)
            yield Worker(row, _presence(coverage, day, start, end, today=today, later=later))
            free_from = end


def _from_outside(coverage: Coverage) -> Iterator[Presence]:
    """The night before the period and the first shifts after it stand posts too, but are on other periods' plans."""
    for day, duty, held in coverage.duties_from_outside():
        if day * DAY + duty.end > 0:
            yield _presence(coverage, day, day * DAY + duty.start, day * DAY + duty.end, today=held, later=held)


def _out_of_turn(schedule: Schedule, posts: Sequence[Post]) -> OutOfTurn:
    relieved = [post for post in posts if post.relief]
    starts: dict[str, set[int]] = defaultdict(set)
    for post in relieved:
        for weekday in post.weekdays:
            starts[post.name] |= {tour.start % DAY for tour in tours_of(post, schedule.roster.scheme.shifts, weekday)}

    def is_out_of_turn(post: str, presence: Presence) -> bool:
        # The night before the period is cut off at midnight, so its start tells nothing.
        return post in starts and presence.day >= 0 and presence.start % DAY not in starts[post]

    return is_out_of_turn


def _route_ends(seats: Sequence[Seat]) -> set[tuple[str, int]]:
    return {(seat.post, time) for seat in seats if seat.is_on_a_route for time in (seat.start, seat.end)}


def _waiting_on_the_route(stands: Stands, route_ends: set[tuple[str, int]]) -> Stands:
    """The time before a route's first stop and after its last is the relief guard's own."""
    found = list(stands)
    for number, stand in enumerate(stands):
        if stand.post != SPARE:
            continue
        for neighbour in stands[max(number - 1, 0) : number + 2]:
            if (neighbour.post, stand.start) in route_ends or (neighbour.post, stand.end) in route_ends:
                found[number] = stand._replace(post=neighbour.post, skill=neighbour.skill)
                break
    return joined(found)
