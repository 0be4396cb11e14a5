"""The breaks that fall due at posts marked Relief, and the routes of the guards who cover them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from .demand import Post
from .errors import Unreadable
from .period import ALWAYS, DateSpan
from .settings import Settings
from .shifts import STANDARD_LENGTH

TOUR = STANDARD_LENGTH
MEAL, PERSONAL, OWN_MEAL = "Meal", "Personal break", "Own meal"
_STEP = 5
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


@dataclass(frozen=True)
class Stop:
    post: str
    kind: str
    start: int
    end: int


@dataclass(frozen=True)
class ReliefDay:
    """The routes for the posts that open on these weekdays and dates; `bound` is the fewest that could do."""

    weekdays: tuple[int, ...]
    routes: tuple[tuple[Stop, ...], ...]
    bound: int
    dates: DateSpan = ALWAYS
    one_off: bool = False


def _split(window: Window, parts: int) -> list[Window]:
    cuts = [window[0] + (window[1] - window[0]) * part // parts // _STEP * _STEP for part in range(parts)]
    return list(pairwise([*cuts, window[1]]))


def meal_windows(settings: Settings) -> list[Window]:
    """The Meal window, split evenly among the meals."""
    return _split(settings.meal_window, settings.meals if settings.meal_minutes else 0)


def personal_windows(settings: Settings) -> list[Window]:
    """One each, clear of the meal window and of each other, so nobody has two breaks at once."""
    count = settings.personal_breaks if settings.personal_minutes else 0
    opens, closes = settings.personal_window
    sides = [(opens, closes)]
    if meal_windows(settings):
        sides = [(opens, min(closes, settings.meal_window[0])), (max(opens, settings.meal_window[1]), closes)]
    shares = dict.fromkeys(sides, 0)
    for _ in range(count):
        shares[max(shares, key=lambda side: (side[1] - side[0]) / (shares[side] + 1))] += 1
    windows = [window for side, parts in shares.items() for window in _split(side, parts)]
    if any(last - first < settings.personal_minutes for first, last in windows):
        raise Unreadable(
            "Personal window leaves no room for the Personal breaks outside the Meal window",
            "Widen it, to 1 to 7.5 say, or take fewer breaks.",
        )
    return windows


def breaks_due(posts: Iterable[Post], settings: Settings) -> Iterator[Break]:
    """A post is worked in tours of 8 hours from its opening. A short last tour has the breaks that fit in it."""
    rights = [(MEAL, window, settings.meal_minutes) for window in meal_windows(settings)]
    rights += [(PERSONAL, window, settings.personal_minutes) for window in personal_windows(settings)]
    for post in posts:
        closing = post.start + post.length
        for position in range(1, post.guards + 1):
            name = f"{post.name} ({position})" if post.guards > 1 else post.name
            for tour in range(post.start, closing, TOUR):
                for kind, (opens, closes), length in rights:
                    if tour + opens + length <= closing:
                        yield Break(name, kind, tour, tour + opens, min(tour + closes, closing), length)


def relief_posts(relief: Iterable[ReliefDay]) -> list[Post]:
    """Each relief guard adds to the minimum like a post, from the first stop of the route to the last."""
    return [
        Post(
            name="Relief",
            weekdays=day.weekdays,
            start=route[0].start,
            length=route[-1].end - route[0].start,
            guards=1,
            dates=day.dates,
            one_off=day.one_off,
        )
        for day in relief
        for route in day.routes
    ]
