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
from ...model.period import CYCLE_WEEKS
from .bands import TRAIN, Steps, band_days, route_of
from .blocks import fills_of
from .patterns import Pattern
from .preferences import dislike_of_days, dislike_of_pattern
from .route_costs import cost_beside_shifts
from .spec import RosterSpec


class Kind(NamedTuple):
    """The fills of a run that are alike in all that the rest of the line depends on."""

    run: range
    part_time: bool
    trains: bool
    longest: int
    # On post, in the cycle's first week and in its second. Only a limit on weekly hours tells the two apart.
    minutes: tuple[int, ...]


@dataclass(frozen=True)
class Outline:
    pattern: Pattern
    kinds: tuple[Kind, ...]
    # Minutes of training, in all.
    training: int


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
        spec, minutes = self.spec, [0] * CYCLE_WEEKS
        for day, band in band_days(steps, run.start):
            week = day // WEEK_DAYS if spec.settings.max_week_minutes else 0
            minutes[week] += spec.bands[day, band].length
        longest = spec.longest(run.start, steps)
        return Kind(run, part_time, trains=TRAIN in steps, longest=longest, minutes=tuple(minutes))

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
            on_post = sum(sum(kind.minutes) for kind in kinds)
            if spec.has_its_hours(pattern, training + on_post) and self._keeps_rules_of_shifts(pattern, kinds):
                yield Outline(pattern, kinds, training)

    def _keeps_rules_of_shifts(self, pattern: Pattern, kinds: Sequence[Kind]) -> bool:
        """One fill of each kind stands for all."""
        if not self.spec.rules_of_shifts:
            return True
        example = route_of(pattern.runs, [self.fills[kind][0] for kind in kinds])
        return self.spec.keeps_rules_of_shifts(self.spec.codes(0, example))

    def _of_one_length(self, kinds: list[Kind]) -> list[Kind]:
        """Part-timers have no hours to make up, so mixing lengths would only multiply their outlines."""
        return [kind for kind in kinds if sum(kind.minutes) == kind.longest * (len(kind.run) - kind.trains)]

    def own_price(self, outline: Outline) -> float:
        """Beside its fills: its training, and what people dislike of its days off."""
        return outline.training / HOUR + dislike_of_pattern(self.spec, outline.pattern)

    def price(self, kind: Kind, steps: Steps) -> float:
        """Of a fill, beside its shifts and its training: weekly overtime, and what people dislike."""
        spec, first = self.spec, kind.run.start
        if (kind, steps) not in self._prices:
            price = dislike_of_days(spec, first, steps)
            if kind.longest:
                price += cost_beside_shifts(spec, first, steps) - kind.trains * spec.training(kind.longest) / HOUR
            self._prices[kind, steps] = price
        return self._prices[kind, steps]

    def steady_in(self, outline: Outline) -> list[int]:
        """The windows in which all its runs can be filled."""
        windows = range(len(self.spec.windows))
        return [window for window in windows if all(self.fills_in(kind, window) for kind in outline.kinds)]

    def fills_in(self, kind: Kind, window: int) -> list[Steps]:
        """Those of a kind that lie in one window."""
        return self._in_windows.get((kind, window), [])
