"""The routes that steady squads are chosen from."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from random import Random

import numpy as np

from ...model.clock import HOUR
from .bands import BandDay, Route
from .outlines import Outline, Outlines, Steps, route_of
from .preferences import dislike_of_changes, dislike_of_pattern, trains_on_monday
from .spec import RosterSpec

_SHARE_DRAWN_STEADY = 0.7


class RoutePool:
    """Where there are too many, those that the relaxation values most. `worth` is its price of a guard in each band."""

    def __init__(self, spec: RosterSpec, outlines: Outlines, worth: Mapping[BandDay, float]) -> None:
        self.spec = spec
        own_costs = {}
        for outline, fills in self._choices(outlines):
            route = route_of(outline.pattern.runs, fills)
            cost = outline.training / HOUR + dislike_of_pattern(spec, outline.pattern) + dislike_of_changes(spec, route)
            own_costs[route] = cost + sum(map(outlines.price, outline.kinds, fills))

        def merit(route: Route) -> tuple[bool, float]:
            reduced_cost = own_costs[route] - sum(worth[band_day] for band_day in _band_days(route))
            return not spec.windows_of(route), round(reduced_cost, 3)

        ranked = sorted(own_costs, key=merit)
        steady = [route for route in ranked if spec.windows_of(route)][: spec.tuning.most_routes * 2 // 3]
        changing = [route for route in ranked if not spec.windows_of(route)][: spec.tuning.most_routes - len(steady)]
        self.routes = [route for route in (*steady, *changing) if not spec.rules_of_shifts or spec.allows(route)]
        self.steady = np.array([bool(spec.windows_of(route)) for route in self.routes])
        self.on_monday = np.array([trains_on_monday(spec, route) for route in self.routes])
        wages = {(day, n): min(spec.tariff.shift(day, s) for s in band.shifts) for (day, n), band in spec.bands.items()}
        self.costs = np.array([own_costs[r] + sum(wages[band_day] for band_day in _band_days(r)) for r in self.routes])

    def _choices(self, outlines: Outlines) -> Iterator[tuple[Outline, tuple[Steps, ...]]]:
        """All of them, or else a sample."""
        most, dice = self.spec.tuning.most_routes_drawn, Random(0)
        options = {outline: [outlines.fills[kind] for kind in outline.kinds] for outline in outlines.all}
        if sum(math.prod(map(len, fills)) for fills in options.values()) <= most:
            yield from ((outline, chosen) for outline, fills in options.items() for chosen in product(*fills))
            return
        for outline in dice.choices(outlines.all, k=most):
            fills, windows = options[outline], outlines.steady_in(outline)
            if windows and dice.random() < _SHARE_DRAWN_STEADY:
                window = dice.choice(windows)
                fills = [outlines.fills_in(kind, window) for kind in outline.kinds]
            yield outline, tuple(map(dice.choice, fills))

    def serving(self, groups: list[frozenset[BandDay]]) -> np.ndarray:
        """For each route and group of bands, 1 if the route is in it."""
        band_days = {band_day: index for index, band_day in enumerate(self.spec.bands)}
        supplies = np.zeros((len(self.routes), len(band_days)), dtype=np.float32)
        for row, route in enumerate(self.routes):
            supplies[row, [band_days[band_day] for band_day in _band_days(route)]] = 1
        members = np.array([[band_day in group for group in groups] for band_day in band_days], dtype=np.float32)
        return np.minimum(supplies @ members, 1)


def _band_days(route: Route) -> Iterator[BandDay]:
    return ((day, step) for day, step in enumerate(route) if step >= 0)
