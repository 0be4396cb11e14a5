"""The breaks that fall due at posts marked Relief, and the routes of the guards who cover them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple

from .clock import DAY
from .demand import Post
from .errors import Unreadable
from .period import ALWAYS, DateSpan
from .settings import Settings
from .shifts import DAYS, EVENINGS, NIGHTS, STANDARD_LENGTH, time_of_day_of
from .tours import Tour, tours_from_opening

TOUR = STANDARD_LENGTH
MEAL, PERSONAL, OWN_MEAL = "Meal", "Personal break", "Own meal"
_STEP = 5
_PARTS = {DAYS: "early", EVENINGS: "late", NIGHTS: "night"}
_ROUTE_NAME = re.compile(f"Relief (extra )?({'|'.join(_PARTS.values())}) [0-9]+")
Window = tuple[int, int]


@dataclass(frozen=True)
class Break:
    """A break of `length` that must lie wholly between `opens` and `closes`."""

    post: str
    kind: str
    tour: int
    opens: int
    closes: int
    length: int
    tour_length: int = TOUR
    skill: str = ""


@dataclass(frozen=True)
class Stop:
    post: str
    kind: str
    start: int
    end: int
    skill: str = ""


@dataclass(frozen=True)
class ReliefDay:
    """The routes for the posts that open on these weekdays and dates; `bound` is the fewest that could do."""

    weekdays: tuple[int, ...]
    routes: tuple[tuple[Stop, ...], ...]
    bound: int
    dates: DateSpan = ALWAYS
    one_off: bool = False


def _split(window: Window, parts: int) -> list[Window]:
    opens, closes = window
    cuts = [opens + (closes - opens) * part // parts // _STEP * _STEP for part in range(parts)]
    return list(pairwise([*cuts, closes]))


def meal_windows(settings: Settings) -> list[Window]:
    """The Meal window, split evenly among the meals."""
    return _split(settings.meal_window, settings.meals if settings.meal_minutes else 0)


def personal_windows(settings: Settings) -> list[Window]:
    """One each, clear of the meal window and of each other, so nobody has two breaks at once."""
    count = settings.personal_breaks if settings.personal_minutes else 0
    opens, closes = settings.personal_window
    sides = [(opens, closes)]
    if meal_windows(settings):
        meals_from, meals_until = settings.meal_window
        sides = [(opens, min(closes, meals_from)), (max(opens, meals_until), closes)]
    shares = dict.fromkeys(sides, 0)

    def room_for_one_more(side: Window) -> float:
        first, last = side
        return (last - first) / (shares[side] + 1)

    for _ in range(count):
        shares[max(shares, key=room_for_one_more)] += 1
    windows = [window for side, parts in shares.items() for window in _split(side, parts)]
    if any(last - first < settings.personal_minutes for first, last in windows):
        raise Unreadable(
            "Personal window leaves no room for the Personal breaks outside the Meal window",
            "Widen it, to 1 to 7.5 say, or take fewer breaks.",
        )
    return windows


def breaks_due(
    posts: Iterable[Post], settings: Settings, tours_of: Callable[[Post], Iterable[Tour]] = tours_from_opening
) -> Iterator[Break]:
    """Someone who comes to a post when most of a break's window has gone has had that break."""
    for post in posts:
        tours = list(tours_of(post))
        for position, tour in product(range(1, post.guards + 1), tours):
            name = f"{post.name} ({position})" if post.guards > 1 else post.name
            for right in _rights(tour, settings):
                opens, closes = tour.start + right.opens, tour.start + right.closes
                first, last = max(opens, tour.takes_over), min(closes, tour.hands_over)
                if first + right.length <= last and tour.takes_over <= (opens + closes) // 2:
                    yield Break(
                        post=name,
                        kind=right.kind,
                        tour=tour.start,
                        opens=first,
                        closes=last,
                        length=right.length,
                        tour_length=tour.length,
                        skill=post.skill,
                    )


class _Right(NamedTuple):
    """To a break. Its window counts from the start of the tour."""

    kind: str
    opens: int
    closes: int
    length: int


def _rights(tour: Tour, settings: Settings) -> Iterator[_Right]:
    """They begin anew after 8 hours, but a second meal needs its whole window."""
    for begins in range(0, tour.length, TOUR):
        for opens, closes in meal_windows(settings):
            if not begins or begins + closes <= tour.length:
                yield _Right(MEAL, begins + opens, begins + closes, settings.meal_minutes)
        for opens, closes in personal_windows(settings):
            yield _Right(PERSONAL, begins + opens, begins + closes, settings.personal_minutes)


def skill_of(route: Iterable[Stop]) -> str:
    """Whoever relieves a post must have its skill. No route has two."""
    return next((stop.skill for stop in route if stop.skill), "")


def named_routes(day: ReliefDay) -> dict[str, tuple[Stop, ...]]:
    """Such as `Relief early 1`, by when each begins."""
    found = {}
    numbers: Counter[str] = Counter()
    for route in sorted(day.routes, key=lambda route: route[0].start):
        part = _PARTS[time_of_day_of(route[0].start % DAY)]
        numbers[part] += 1
        found[f"Relief {'extra ' if day.one_off else ''}{part} {numbers[part]}"] = route
    return found


def is_a_route(name: str) -> bool:
    """Whether `named_routes` could have given this name."""
    return bool(_ROUTE_NAME.fullmatch(name))


def relief_posts(relief: Iterable[ReliefDay]) -> list[Post]:
    """Each relief guard adds to the minimum like a post, from the first stop of the route to the last."""
    return [
        Post(
            name=name,
            weekdays=day.weekdays,
            start=route[0].start,
            length=route[-1].end - route[0].start,
            guards=1,
            dates=day.dates,
            one_off=day.one_off,
            skill=skill_of(route),
        )
        for day in relief
        for name, route in named_routes(day).items()
    ]
