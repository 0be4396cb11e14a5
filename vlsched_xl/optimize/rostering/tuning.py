"""The numbers that steer the search, and the account of the work that it has done."""

from dataclasses import dataclass
from typing import NamedTuple

from ..solver import Deadline

# Costs closer than this are taken for equal.
TOLERANCE = 1e-4


class Try(NamedTuple):
    room: float
    width: int
    # It looks only for a legal line, and reaches the least totals as early as it can.
    eager: bool = False
    skip_first: bool = False


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """None of these decides whether a roster is legal. docs/engine.md says how they were chosen."""

    # The sums that filling one worker's guide may take, and the labels that the worker keeps each day.
    guide_room: float = 200_000
    beam_width: int = 24
    # The same for each try at a worker's own best line, which goes on until it is proved or these run out.
    tries_alone: tuple[Try, ...] = (
        Try(room=3e5, width=8, eager=True),
        Try(room=3e5, width=32),
        Try(room=1e6, width=64, eager=True),
        Try(room=6e5, width=128),
        Try(room=6e6, width=128),
        Try(room=6e6, width=512, eager=True),
        Try(room=6e6, width=1024),
    )
    tries_to_prove: tuple[Try, ...] = (
        Try(room=2e5, width=64),
        Try(room=4e5, width=256),
        Try(room=2e6, width=256),
        Try(room=2e6, width=1024),
        Try(room=1e7, width=2048),
    )
    proof_share: float = 0.08
    rise_share: float = 0.03
    # The share of a full Polyak step by which multipliers move.
    multiplier_step: float = 0.7
    # The handicap, in multipliers, on the square of the steps by which a counter is off its pace.
    pace: float = 0.05
    alternate: int = 1
    widest_beam: int = 192
    narrowing: float = 0.7
    spare: int = 20
    # The cells of guides that are held in memory at once.
    batch_cells: int = 4_000_000

    # The lines that pricing gives for a worker, and that the master keeps for each of its rows.
    lines_a_round: int = 2
    lines_a_row: float = 3.0
    # The weight of the best prices so far, against the master's, in those that pricing uses.
    smoothing: float = 0.45
    scatter: float = 0.6
    plain_every: int = 2
    misses: int = 1

    fix_share: float = 0.1
    hurry: float = 6
    retries: int = 6
    tolerable_rise: float = 0.3
    noise: float = 0.05
    step_rounds: int = 3
    more_rounds: int = 8
    root_rounds: int = 30
    root_share: float = 0.35
    dive_share: float = 0.7
    part_rounds: int = 20
    part_share: float = 0.03
    part_work: float = 0.5
    sweeps: int = 1
    response_groups: int = 8
    first_size: float = 200
    growth: float = 1.15
    shrink: float = 1.05
    evenness: float = 1
    seed_pool: bool = True
    equal: float = 1
    verbose: bool = False
    kinds: tuple[int, ...] = (0, 1, 2)
    seed: int = 0

    # Seconds of work for each thing counted, measured on one core.
    seconds_a_beam_day: float = 125e-6
    seconds_a_guide: float = 65e-6
    seconds_a_guide_day: float = 13e-6
    seconds_a_guide_row: float = 30e-9
    seconds_a_guide_sum: float = 2.5e-9
    seconds_a_label_slot: float = 16e-9
    seconds_a_layout: float = 550e-6
    seconds_a_layout_step: float = 45e-9
    seconds_a_program: float = 700e-6
    seconds_a_pivot: float = 12e-6
    seconds_a_pivot_entry: float = 2.1e-9


TUNING = Tuning()


class Budget:
    """Work is counted, never timed, so that a search repeats exactly unless the deadline ends it."""

    def __init__(self, effort: float, deadline: Deadline) -> None:
        self.effort = effort
        self.spent = 0.0
        self.cut_short = False
        self.deadline = deadline

    def spend(self, seconds: float) -> None:
        """Count some work."""
        self.spent += seconds

    @property
    def left(self) -> float:
        """Nothing once the deadline has passed."""
        if self.spent < self.effort and self.deadline.passed:
            self.cut_short = True
        return 0.0 if self.cut_short else max(self.effort - self.spent, 0.0)
