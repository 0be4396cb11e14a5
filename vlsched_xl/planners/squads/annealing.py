"""Lay out steady squads by annealing.

A steady squad keeps one band for a whole run, so the runs must fit together like tiles, and rounding a program
rarely finds such a fit. Here each squad in turn draws a new route and size, the likelier the less they would leave
the quotas short. Many layouts are annealed side by side, as the rows of arrays.
"""

import numpy as np
from numpy.typing import NDArray

from ...optimize.deadline import Deadline
from .aims import SquadSizes
from .bands import Route
from .quotas import Quotas
from .route_pool import RoutePool

Floats = NDArray[np.float32]

# Noise is slow to draw, so each step takes it from a random place in one table that is longer by this much.
_NOISE_SLACK = 50_000


class Annealing:
    def __init__(
        self, pool: RoutePool, quotas: Quotas, sizes: SquadSizes, squads: int, seed: int, on_monday: float = 0
    ) -> None:
        self.pool = pool
        self.tuning = tuning = pool.spec.tuning
        self._dice = np.random.default_rng(seed)
        self._sizes = np.unique(np.linspace(sizes.low, sizes.high, tuning.sizes_annealed)).astype(np.float32)
        # In eighths, which floats hold exactly.
        self._costs = (np.rint(pool.costs * 8) / 8).astype(np.float32)
        # Monday training is one more quota, though a slight one.
        self._serves = np.column_stack([pool.serving(list(quotas.wanted)), pool.on_monday]).astype(np.float32)
        needs = np.array([*quotas.wanted.values(), on_monday], dtype=np.float32)
        self._weights = np.array([*[1] * len(quotas.wanted), tuning.weight_of_monday], dtype=np.float32)
        # Each steady guard adds to a balance what each of the others takes from it.
        self._share = pool.spec.steady_share or 0
        self._credit = (pool.steady - self._share).astype(np.float32)
        self._traits = np.vstack([self._serves.T, self._costs, pool.steady, ~pool.steady]).astype(np.float32, order="C")

        layouts = max(tuning.fewest_annealed, tuning.squads_annealed // squads)
        self._noise = np.round(self._dice.gumbel(size=layouts * len(pool.routes) + _NOISE_SLACK), 2).astype(np.float32)
        self._route = self._dice.integers(len(pool.routes), size=(layouts, squads))
        self._size = np.full((layouts, squads), sizes.middle, dtype=np.float32)
        supplied = np.einsum("ls,lsq->lq", self._size, self._serves[self._route])
        self._lacking = needs - supplied
        self._balance = (self._size * self._credit[self._route]).sum(axis=1)
        self._prices = np.full_like(self._lacking, tuning.least_price_of_lack)

    def best_layouts(self, deadline: Deadline, until_whole: bool = False) -> list[list[Route]]:
        """The most promising first. With `until_whole` it stops soon after one lacks nobody."""
        tuning = self.tuning
        scores: dict[tuple[int, ...], float] = {}
        whole = 0
        for sweep, heat in enumerate(np.geomspace(*tuning.heat, tuning.sweeps)):
            for squad in range(self._route.shape[1]):
                self._redraw(squad, float(heat))
            # A quota that stays short grows dearer, which pushes a layout out of a rut.
            rise = np.clip(self._lacking, 0, tuning.most_lack_counted) * tuning.price_rise
            self._prices += rise - tuning.price_decay * (self._prices - tuning.least_price_of_lack)
            for layout, score in zip(self._route, self._scores(), strict=True):
                key = tuple(sorted(layout.tolist()))
                scores[key] = min(float(score), scores.get(key, np.inf))
            whole += self._is_any_whole()
            if until_whole and whole >= tuning.whole_sweeps:
                break
            if deadline.passed and sweep >= tuning.sweeps_when_late:
                break
        best = sorted(scores, key=scores.__getitem__)[: tuning.layouts_sized]
        return [[self.pool.routes[route] for route in layout] for layout in best]

    def _is_any_whole(self) -> bool:
        """Whether some layout meets every quota, and is steady enough."""
        meets_the_quotas = (self._lacking <= 0).all(axis=1)
        return bool((meets_the_quotas & (self._balance >= 0)).any())

    def _penalty(self, lacking: Floats, price: Floats | float) -> Floats:
        """Squads can grow a little, so a small lack costs less for each guard than a large one."""
        short = np.maximum(lacking, 0)
        return (short * (price + self.tuning.price_of_more_lack * short)).astype(np.float32, copy=False)

    def _scores(self) -> Floats:
        wages = (self._costs[self._route] * self._size).sum(axis=1)
        lack = self._penalty(self._lacking, self.tuning.judged_price_of_lack) @ self._weights
        return (wages + lack + self._penalty(-self._balance, self.tuning.judged_price_of_lack)).astype(np.float32)

    def _count(self, squad: int, sign: int) -> None:
        size, route = sign * self._size[:, squad], self._route[:, squad]
        self._lacking -= size[:, None] * self._serves[route]
        self._balance += size * self._credit[route]

    def _redraw(self, squad: int, heat: float) -> None:
        self._count(squad, sign=-1)
        by_size = self._energies()
        # The least energy after Gumbel noise is drawn with the odds exp(-energy / heat).
        first = self._dice.integers(_NOISE_SLACK)
        noise = self._noise[first : first + by_size[0].size].reshape(by_size[0].shape)
        routes = (by_size.min(axis=0) - np.float32(heat) * noise).argmin(axis=1)
        self._route[:, squad] = routes
        self._size[:, squad] = self._sizes[by_size[:, np.arange(len(routes)), routes].argmin(axis=0)]
        self._count(squad, sign=1)

    def _energies(self) -> Floats:
        """What one more squad would add to the cost: by its size, the layout and its route."""
        sizes, price = self._sizes[:, None], self.tuning.price_of_unsteadiness
        relief = self._penalty(self._lacking - sizes[:, :, None], self._prices)
        relief -= self._penalty(self._lacking, self._prices)
        if_steady = self._penalty(-self._balance - sizes * (1 - self._share), price)
        if_changing = self._penalty(-self._balance + sizes * self._share, price)
        weights = np.dstack([relief * self._weights, np.broadcast_to(sizes, if_steady.shape), if_steady, if_changing])
        # With whole numbers the product is exact, and so the same on every processor.
        flat = np.rint(weights.reshape(-1, weights.shape[-1]), dtype=np.float32) @ self._traits
        return flat.reshape(*if_steady.shape, -1)
