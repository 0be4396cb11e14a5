"""From a schedule to its post plan."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from ...model.breaks import is_a_route
from ...model.clock import DAY
from ...model.codes import parse_duty
from ...model.coverage import Coverage
from ...model.demand import Post
from ...model.post_plan import SPARE, PostPlan, Stand, StandsByPerson
from ...model.row import Row
from ...model.schedule import Schedule
from ...model.skills import SkillSet, places_in
from ...model.tours import tours_of
from .itineraries import Presence, Stands, between, joined
from .seats import Seat, seats_of
from .sharing import Sharing, Worker
from .swaps import Swaps
from .sweep import Sweep


def plan_posts(coverage: Coverage, posts: Sequence[Post], issued: StandsByPerson) -> PostPlan:
    """As many seats are filled as can be. Where it makes no difference otherwise, people keep the posts `issued`."""
    seats, is_out_of_turn = seats_of(coverage.schedule.minimum), _out_of_turn(coverage.schedule, posts)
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


def _presence(coverage: Coverage, day: int, start: int, end: int, skills: Sequence[SkillSet]) -> Presence:
    today, later = (tuple(coverage.skills[place] for place in places_in(held)) for held in skills)
    return Presence(day, max(start, 0), end, today, later)


def _duties(coverage: Coverage, row: Row) -> Iterator[Worker]:
    """Of two duties that overlap, the second counts from the end of the first."""
    eve = parse_duty(coverage.with_eve_and_morrow(row)[0])
    free_from = eve.end - DAY if eve else 0
    for day in coverage.schedule.days_manned(row):
        duty = parse_duty(row.cells[day]) if day < coverage.days else None
        if duty and (end := day * DAY + duty.end) > free_from:
            skills = [coverage.skills_of(row, day), coverage.skills_of(row, day + 1)]
            yield Worker(row, _presence(coverage, day, max(day * DAY + duty.start, free_from), end, skills))
            free_from = end


def _from_outside(coverage: Coverage) -> Iterator[Presence]:
    """The night before the period and the first shifts after it stand posts too, but are on other periods' plans."""
    for day, duty, held in coverage.duties_from_outside():
        if day * DAY + duty.end > 0:
            yield _presence(coverage, day, day * DAY + duty.start, day * DAY + duty.end, [held, held])


def _out_of_turn(schedule: Schedule, posts: Sequence[Post]) -> Callable[[str, Presence], bool]:
    starts: dict[str, set[int]] = defaultdict(set)
    for post in (post for post in posts if post.relief):
        for weekday in post.weekdays:
            starts[post.name] |= {tour.start % DAY for tour in tours_of(post, schedule.roster.scheme.shifts, weekday)}
    return lambda post, presence: post in starts and presence.day >= 0 and presence.start % DAY not in starts[post]


def _route_ends(seats: Sequence[Seat]) -> set[tuple[str, int]]:
    return {(seat.post, time) for seat in seats if is_a_route(seat.post) for time in (seat.start, seat.end)}


def _waiting_on_the_route(stands: Stands, route_ends: set[tuple[str, int]]) -> Stands:
    """The time before a route's first stop and after its last is the relief guard's own."""
    found: list[Stand] = []
    for number, stand in enumerate(stands):
        neighbours = stands[max(number - 1, 0) : number + 2] if stand.post == SPARE else ()
        routes = (one for one in neighbours if {(one.post, stand.start), (one.post, stand.end)} & route_ends)
        route = next(routes, stand)
        found.append(stand._replace(post=route.post, skill=route.skill))
    return joined(found)
