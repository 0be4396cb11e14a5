"""Stage 1: count squads of an average size on blocks, and join the blocks into routes."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from ...model.clock import HOUR
from ...model.period import CYCLE_DAYS
from ...optimize.deadline import Deadline
from ...optimize.program import INFINITY, Program
from .bands import TRAIN, BandDay, Route, Steps, route_of
from .blocks import Block, blocks
from .patterns import Pattern
from .preferences import dislike_of_days, dislike_of_pattern
from .quotas import Quotas
from .route_costs import cost_beside_shifts, least_shift_costs
from .spec import RosterSpec

_MISSING_SQUAD = 1000.0
# Per hour of hold-over that a change of band rules out.
_UNSAFE_HOLD = 0.05
# How much heavier a missing guard counts where each squad would have to double.
_STRAIN_OF_GROWTH = 3


class _Rows(NamedTuple):
    # The blocks add up to totals, which are rounded first: the squads in each band, in training, and in all.
    in_band: dict[BandDay, int]
    in_training: list[int]
    in_all: int
    # The rows of the quotas that each band serves.
    quotas: dict[BandDay, dict[int, float]]
    # The squads on a pattern have their training days, and a block for each of its runs.
    trained: dict[Pattern, int]
    filled: dict[tuple[Pattern, range], int]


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
            cost_beside_shifts(spec, first, block.steps)
            + dislike_of_days(spec, first, block.steps)
            + _UNSAFE_HOLD * lost_holds
        )

    def routes(
        self, quotas: Quotas, size: float, largest: int, stretch_price: float, squads: int | None = None
    ) -> list[Route]:
        """Routes for squads of about `size`; `stretch_price` is for each guard that a quota wants beyond that."""
        spec, program = self.spec, Program()
        rows = _Rows(
            in_band={band_day: program.balanced() for band_day in spec.bands},
            in_training=[program.balanced() for _ in range(CYCLE_DAYS)],
            in_all=program.balanced(),
            quotas=self._quota_rows(program, quotas, size, largest, stretch_price),
            trained={pattern: program.balanced() for pattern in spec.patterns},
            filled={(pattern, run): program.balanced() for pattern in spec.patterns for run in pattern.runs},
        )
        in_bands = [
            program.column(size * cost, rows.quotas[band_day] | {rows.in_band[band_day]: -1})
            for band_day, cost in least_shift_costs(spec).items()
        ]
        in_training = [program.column(0, {row: -1}) for row in rows.in_training]
        in_all = program.column(0, {rows.in_all: -1}, low=squads or 0, high=squads or INFINITY)
        on_patterns = [
            program.column(size * dislike_of_pattern(spec, pattern), self._entered_by_pattern(pattern, rows))
            for pattern in spec.patterns
        ]
        on_blocks = [
            program.column(size * price, _entered_by_block(block, rows)) for block, price in self._prices.items()
        ]
        if math.isinf(program.dive([in_all], on_patterns, in_training, in_bands, on_blocks, deadline=self.deadline)):
            return []
        return self._joined([round(count) for count in program.values[on_blocks]])

    def _entered_by_pattern(self, pattern: Pattern, rows: _Rows) -> dict[int, int]:
        entered = {rows.in_all: 1, rows.trained[pattern]: -self.spec.settings.training_days}
        return entered | {rows.filled[pattern, run]: -1 for run in pattern.runs}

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
        chosen: dict[tuple[Pattern, range], list[Steps]] = defaultdict(list)
        for block, count in zip(self._prices, counts, strict=True):
            if count:
                chosen[block.pattern, block.run] += [block.steps] * count
        found: list[Route] = []
        for pattern in self.spec.patterns:
            squads: list[list[Steps]] = [[] for _ in chosen[pattern, pattern.runs[0]]]
            for run in pattern.runs:
                # Training blocks go to the squads that have trained least.
                squads.sort(key=lambda fills: sum(TRAIN in steps for steps in fills))
                training_first = sorted(chosen[pattern, run], key=lambda steps: TRAIN not in steps)
                for fills, steps in zip(squads, training_first, strict=True):
                    fills.append(steps)
            found += [route_of(pattern.runs, fills) for fills in squads]
        return list(filter(self.spec.allows, found))


def _entered_by_block(block: Block, rows: _Rows) -> dict[int, int]:
    entered = {rows.filled[block.pattern, block.run]: 1}
    for day, step in zip(block.run, block.steps, strict=True):
        if step == TRAIN:
            entered[rows.in_training[day % CYCLE_DAYS]] = 1
            entered[rows.trained[block.pattern]] = 1
        else:
            entered[rows.in_band[day % CYCLE_DAYS, step]] = 1
    return entered


def _strain(need: float, size: float, squads: int) -> float:
    """The guards missing from so many squads, counted more heavily the more each squad must grow."""
    missing = max(0.0, need - size * squads)
    return missing * (1 + _STRAIN_OF_GROWTH * missing / (size * max(squads, 1)))
