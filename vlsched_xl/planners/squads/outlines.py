"""Outlines: a pattern with the kind of fill that each of its runs gets. Any fills of those kinds make a legal line.

There are far fewer outlines than routes, so a program can hold them all, and routes can be drawn from them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from ...model.clock import HOUR, WEEK_DAYS
from ...model.period import CYCLE_DAYS
from .bands import DAY_OFF, TRAIN, Route
from .blocks import fills_of
from .patterns import Pattern
from .preferences import dislike_of_days
from .spec import RosterSpec

Steps = tuple[int, ...]


class Kind(NamedTuple):
    """The fills of a run that are alike in all that the rest of the line depends on."""

    run: range
    part_time: bool
    trains: bool
    longest: int
    # On post, in the cycle's first week and in its second. Only a limit on weekly hours tells the two apart.
    minutes: tuple[int, int]


@dataclass(frozen=True)
class Outline:
    pattern: Pattern
    kinds: tuple[Kind, ...]
    # Minutes of training, in all.
    training: int


def route_of(runs: Sequence[range], fills: Sequence[Steps]) -> Route:
    """With days off outside these runs."""
    route = [DAY_OFF] * CYCLE_DAYS
    for run, steps in zip(runs, fills, strict=True):
        for day, step in zip(run, steps, strict=True):
            route[day % CYCLE_DAYS] = step
    return tuple(route)


class Outlines:
    def __init__(self, spec: RosterSpec, most_changes: int) -> None:
        self.spec = spec
        self.fills: dict[Kind, list[Steps]] = defaultdict(list)
        self._in_windows: dict[tuple[Kind, int], list[Steps]] = defaultdict(list)
        self._prices: dict[tuple[Kind, Steps], float] = {}
        self._kinds_of: dict[tuple[range, bool], dict[Kind, None]] = {}
        for run, part_time in dict.fromkeys((run, p.part_time) for p in spec.patterns for run in p.runs):
            kinds = self._kinds_of[run, part_time] = {}
            for steps in fills_of(spec, run, part_time, most_changes):
                kind = self._kind(run, part_time, steps)
                kinds[kind] = None
                self.fills[kind].append(steps)
                for window in spec.windows_of(steps):
                    self._in_windows[kind, window].append(steps)

    def _kind(self, run: range, part_time: bool, steps: Steps) -> Kind:
        spec, minutes = self.spec, [0, 0]
        for day, step in zip(run, steps, strict=True):
            if step >= 0:
                week = day % CYCLE_DAYS // WEEK_DAYS if spec.settings.max_week_minutes else 0
                minutes[week] += spec.bands[day % CYCLE_DAYS, step].length
        return Kind(run, part_time, TRAIN in steps, spec.longest(run.start, steps), (minutes[0], minutes[1]))

    @cached_property
    def all(self) -> list[Outline]:
        """Those with the right hours and training."""
        return [outline for pattern in self.spec.patterns for outline in self._of(pattern)]

    def _of(self, pattern: Pattern) -> Iterator[Outline]:
        spec, days = self.spec, self.spec.settings.training_days
        options = [list(self._kinds_of[run, pattern.part_time]) for run in pattern.runs]
        if pattern.part_time:
            options = [self._of_one_length(kinds) for kinds in options]
        for kinds in product(*options):
            longest = max(kind.longest for kind in kinds)
            if sum(kind.trains for kind in kinds) != days or not longest:
                continue
            training = days * spec.training(longest)
            if spec.has_its_hours(pattern, training + sum(sum(kind.minutes) for kind in kinds)):
                example = (
                    route_of(pattern.runs, [self.fills[kind][0] for kind in kinds]) if spec.rules_of_shifts else ()
                )
                if not example or spec.keeps_rules_of_shifts(spec.codes(0, example)):
                    yield Outline(pattern, kinds, training)

    def _of_one_length(self, kinds: list[Kind]) -> list[Kind]:
        """Part-timers have no hours to make up, so mixing lengths would only multiply their outlines."""
        return [kind for kind in kinds if sum(kind.minutes) == kind.longest * (len(kind.run) - kind.trains)]

    def price(self, kind: Kind, steps: Steps) -> float:
        """Of a fill, beside its shifts and its training: weekly overtime, and what people dislike."""
        spec, first = self.spec, kind.run.start
        if (kind, steps) not in self._prices:
            price = dislike_of_days(spec, first, steps)
            if kind.longest:
                price += spec.cost_beside_shifts(first, steps) - kind.trains * spec.training(kind.longest) / HOUR
            self._prices[kind, steps] = price
        return self._prices[kind, steps]

    def steady_in(self, outline: Outline) -> list[int]:
        """The windows in which all its runs can be filled."""
        return [w for w in range(len(self.spec.windows)) if all(self.fills_in(kind, w) for kind in outline.kinds)]

    def fills_in(self, kind: Kind, window: int) -> list[Steps]:
        """Those of a kind that lie in one window."""
        return self._in_windows.get((kind, window), [])
