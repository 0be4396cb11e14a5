"""Stage 1: count squads of an average size on blocks, and join the blocks into routes."""

import math
from collections import defaultdict

from ...model.clock import HOUR, PERIOD_DAYS
from ..solver import Program
from .blocks import Block, blocks
from .brief import DAY_OFF, TRAIN, Brief, Cell, Route
from .needs import Needs
from .patterns import Pattern

_MISSING_SQUAD = 1000.0
# Per hour of hold-over that a change of band rules out.
_UNSAFE_HOLD = 0.05


class Layouts:
    def __init__(self, brief: Brief, most_changes: int) -> None:
        self.brief = brief
        self._blocks = blocks(brief, most_changes)
        self._prices = [self._price(block) for block in self._blocks]

    def _price(self, block: Block) -> float:
        brief, first, steps = self.brief, block.run.start, block.steps
        lost_holds = sum(
            brief.settings.max_hold - brief.safe_hold(day, step, steps[day - first + 1])
            for day, step in zip(block.run, steps[:-1], strict=False)
            if step >= 0
        )
        return brief.cost_beside_shifts(first, steps) + brief.dislike(first, steps) + _UNSAFE_HOLD * lost_holds

    def routes(self, needs: Needs, size: float, largest: int, stretch: float, squads: int | None = None) -> list[Route]:
        """Routes for squads of about `size`; `stretch` prices each guard that a cell wants beyond that."""
        brief, program = self.brief, Program()
        cell_rows = {cell: program.row(0, 0) for cell in brief.cells}
        training_rows = [program.row(0, 0) for _ in range(PERIOD_DAYS)]
        total = program.row(0, 0)
        demands = self._demand_rows(program, needs, size, largest, stretch)
        in_cells = [
            program.column(
                size * min(brief.tariff.shift(cell[0], shift) for shift in band.shifts),
                demands[cell] | {cell_rows[cell]: -1},
            )
            for cell, band in brief.cells.items()
        ]
        in_training = [program.column(0, {row: -1}) for row in training_rows]
        in_all = program.column(0, {total: -1}, *((squads, squads) if squads else ()))
        trained = {pattern: program.row(0, 0) for pattern in brief.patterns}
        filled = {(pattern, run): program.row(0, 0) for pattern in brief.patterns for run in pattern.runs}
        on_patterns = [
            program.column(
                size * brief.pattern_dislike(pattern),
                {total: 1, trained[pattern]: -brief.settings.training_days}
                | {filled[pattern, run]: -1 for run in pattern.runs},
            )
            for pattern in brief.patterns
        ]
        on_blocks = []
        for block, price in zip(self._blocks, self._prices, strict=True):
            rows = {filled[block.pattern, block.run]: 1}
            for day, step in zip(block.run, block.steps, strict=True):
                day %= PERIOD_DAYS
                rows |= (
                    {training_rows[day]: 1, trained[block.pattern]: 1} if step == TRAIN else {cell_rows[day, step]: 1}
                )
            on_blocks.append(program.column(size * price, rows))
        if math.isinf(program.dive([in_all], on_patterns, in_training, in_cells, on_blocks)):
            return []
        return self._join([round(count) for count in program.values[on_blocks]])

    def _demand_rows(
        self, program: Program, needs: Needs, size: float, largest: int, stretch: float
    ) -> dict[Cell, dict[int, float]]:
        rows: dict[Cell, dict[int, float]] = defaultdict(dict)
        for cells, need in needs.wanted.items():
            enough = math.ceil(need / size - 1e-6)
            row = program.row(enough)
            per_guard = stretch * max(self.brief.cells[cell].length for cell in cells) / HOUR
            one_less, two_less = (per_guard * _strain(need, size, enough - less) for less in (1, 2))
            program.column(one_less, {row: 1}, 0, 1)
            program.column(two_less - one_less, {row: 1})
            for cell in cells:
                rows[cell][row] = 1
        for cells, need in needs.essential.items():
            row = program.row(math.ceil(need / largest - 1e-6))
            program.column(_MISSING_SQUAD * size, {row: 1})
            for cell in cells:
                rows[cell][row] = 1
        return rows

    def _join(self, counts: list[int]) -> list[Route]:
        chosen: dict[tuple[Pattern, range], list[Block]] = defaultdict(list)
        for block, count in zip(self._blocks, counts, strict=True):
            chosen[block.pattern, block.run] += [block] * count
        found: list[Route] = []
        for pattern in self.brief.patterns:
            routes = [[DAY_OFF] * PERIOD_DAYS for _ in chosen[pattern, pattern.runs[0]]]
            for run in pattern.runs:
                # Training blocks go to the routes that have trained least.
                routes.sort(key=lambda route: route.count(TRAIN))
                fills = sorted(chosen[pattern, run], key=lambda block: TRAIN not in block.steps)
                for route, block in zip(routes, fills, strict=True):
                    for day, step in zip(run, block.steps, strict=True):
                        route[day % PERIOD_DAYS] = step
            found += map(tuple, routes)
        return list(filter(self.brief.allows, found))


def _strain(need: float, size: float, squads: int) -> float:
    """The guards missing from so many squads, counted more heavily the more each squad must grow."""
    missing = max(0.0, need - size * squads)
    return missing * (1 + 3 * missing / (size * max(squads, 1)))
