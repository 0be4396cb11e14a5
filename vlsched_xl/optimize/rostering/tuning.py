"""The numbers that steer the search, and the account of the work that it has done."""

from dataclasses import dataclass

from ..solver import Deadline


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """None of these decides whether a roster is legal. docs/engine.md says how they were chosen."""

    # The sums that filling one worker's guide may take, and the labels that the worker keeps each day.
    guide_room: float = 600_000
    beam_width: int = 24
    # The same for each try at a worker's own best line, which goes on until it is proved or these run out.
    tries_alone: tuple[tuple[float, int], ...] = ((6e5, 32), (6e5, 128), (6e6, 512), (6e6, 4096))
    # The share of a full Polyak step by which multipliers move.
    multiplier_step: float = 0.7
    # The cells of guides that are held in memory at once.
    batch_cells: int = 4_000_000

    # Seconds of work for each thing counted, measured on one core.
    seconds_a_beam_day: float = 110e-6
    seconds_a_guide_day: float = 12e-6
    seconds_a_guide_sum: float = 1.5e-9
    seconds_a_label: float = 80e-9
    seconds_a_layout: float = 500e-6


TUNING = Tuning()


class Budget:
    """Work is counted, never timed, so that a search repeats exactly unless the deadline ends it."""

    def __init__(self, effort: float, deadline: Deadline) -> None:
        self.effort = effort
        self.spent = 0.0
        self.cut_short = False
        self._deadline = deadline

    def spend(self, seconds: float) -> None:
        """Count some work."""
        self.spent += seconds

    @property
    def left(self) -> float:
        """Nothing once the deadline has passed."""
        if self.spent < self.effort and self._deadline.passed:
            self.cut_short = True
        return 0.0 if self.cut_short else max(self.effort - self.spent, 0.0)
