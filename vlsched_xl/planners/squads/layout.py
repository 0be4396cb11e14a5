"""Stage 1: count squads of an average size on blocks, and join the blocks into routes."""

import math
from collections import defaultdict
from itertools import pairwise

from ...model.clock import HOUR
from ...model.period import CYCLE_DAYS
from ...optimize.solver import INFINITY, Deadline, Program
from .bands import DAY_OFF, TRAIN, BandDay, Route
from .blocks import Block, blocks
from .patterns import Pattern
from .preferences import dislike_of_days, dislike_of_pattern
from .quotas import Quotas
from .spec import RosterSpec

_MISSING_SQUAD = 1000.0
# Per hour of hold-over that a change of band rules out.
_UNSAFE_HOLD = 0.05


class Layouts:
    def __init__(self, spec: RosterSpec, most_changes: int, deadline: Deadline) -> None:
        self.spec = spec
        self.deadline = deadline
        self._prices = {block: self._price(block) for block in blocks(spec, most_changes)}

    def _price(self, block: Block) -> float:
        spec, first = self.spec, block.run.start
        lost_holds = sum(
            spec.settings.max_hold - spec.rested_hold(day, today, tomorrow)
            for day, (today, tomorrow) in enumerate(pairwise(block.steps), first)
            if today != TRAIN
        )
        return (
            spec.cost_beside_shifts(first, block.steps)
            + dislike_of_days(spec, first, block.steps)
            + _UNSAFE_HOLD * lost_holds
        )

    def routes(
        self, quotas: Quotas, size: float, largest: int, stretch_price: float, squads: int | None = None
    ) -> list[Route]:
        """Routes for squads of about `size`; `stretch_price` is for each guard that a quota wants beyond that."""
        spec, program = self.spec, Program()
        # The blocks add up to totals, which are rounded first: the squads in each band, in training, and in all.
        band_totals = {band_day: program.balanced() for band_day in spec.bands}
        training_totals = [program.balanced() for _ in range(CYCLE_DAYS)]
        squad_total = program.balanced()
        quota_rows = self._quota_rows(program, quotas, size, largest, stretch_price)
        # The squads on a pattern have their training days, and a block for each of its runs.
        trained = {pattern: program.balanced() for pattern in spec.patterns}
        filled = {(pattern, run): program.balanced() for pattern in spec.patterns for run in pattern.runs}

        in_bands = []
        for (day, index), band in spec.bands.items():
            cost = size * min(spec.tariff.shift(day, shift) for shift in band.shifts)
            in_bands.append(program.column(cost, quota_rows[day, index] | {band_totals[day, index]: -1}))
        in_training = [program.column(0, {row: -1}) for row in training_totals]
        in_all = program.column(0, {squad_total: -1}, low=squads or 0, high=squads or INFINITY)

        on_patterns = []
        for pattern in spec.patterns:
            rows = {squad_total: 1, trained[pattern]: -spec.settings.training_days}
            rows |= {filled[pattern, run]: -1 for run in pattern.runs}
            on_patterns.append(program.column(size * dislike_of_pattern(spec, pattern), rows))

        on_blocks = []
        for block, price in self._prices.items():
            rows = {filled[block.pattern, block.run]: 1}
            for day, step in zip(block.run, block.steps, strict=True):
                if step == TRAIN:
                    rows[training_totals[day % CYCLE_DAYS]] = 1
                    rows[trained[block.pattern]] = 1
                else:
                    rows[band_totals[day % CYCLE_DAYS, step]] = 1
            on_blocks.append(program.column(size * price, rows))

        if math.isinf(program.dive([in_all], on_patterns, in_training, in_bands, on_blocks, deadline=self.deadline)):
            return []
        return self._joined([round(count) for count in program.values[on_blocks]])

    def _quota_rows(
        self, program: Program, quotas: Quotas, size: float, largest: int, stretch_price: float
    ) -> dict[BandDay, dict[int, float]]:
        """Each group of bands has its squads, or pays for those missing. Returns the rows that each band enters."""
        rows: dict[BandDay, dict[int, float]] = defaultdict(dict)
        for group, need in quotas.wanted.items():
            enough = math.ceil(need / size - 1e-6)
            row = program.at_least(enough)
            per_guard = stretch_price * max(self.spec.bands[band_day].length for band_day in group) / HOUR
            one_less = per_guard * _strain(need, size, enough - 1)
            two_less = per_guard * _strain(need, size, enough - 2)
            program.column(one_less, {row: 1}, high=1)
            program.column(two_less - one_less, {row: 1})
            for band_day in group:
                rows[band_day][row] = 1
        for group, need in quotas.essential.items():
            row = program.at_least(math.ceil(need / largest - 1e-6))
            program.column(_MISSING_SQUAD * size, {row: 1})
            for band_day in group:
                rows[band_day][row] = 1
        return rows

    def _joined(self, counts: list[int]) -> list[Route]:
        chosen: dict[tuple[Pattern, range], list[Block]] = defaultdict(list)
        for block, count in zip(self._prices, counts, strict=True):
            if count:
                chosen[block.pattern, block.run] += [block] * count
        found: list[Route] = []
        for pattern in self.spec.patterns:
            routes = [[DAY_OFF] * CYCLE_DAYS for _ in chosen[pattern, pattern.runs[0]]]
            for run in pattern.runs:
                # Training blocks go to the routes that have trained least.
                routes.sort(key=lambda route: route.count(TRAIN))
                fills = sorted(chosen[pattern, run], key=lambda block: TRAIN not in block.steps)
                for route, block in zip(routes, fills, strict=True):
                    for day, step in zip(run, block.steps, strict=True):
                        route[day % CYCLE_DAYS] = step
            found += map(tuple, routes)
        return list(filter(self.spec.allows, found))


def _strain(need: float, size: float, squads: int) -> float:
    """The guards missing from so many squads, counted more heavily the more each squad must grow."""
    missing = max(0.0, need - size * squads)
    return missing * (1 + 3 * missing / (size * max(squads, 1)))
