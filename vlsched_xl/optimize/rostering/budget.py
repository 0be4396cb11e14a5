"""The account of the work that a search has done."""

from ..deadline import Deadline
from .tuning import TUNING


class Stopped(Exception):
    """A step cannot go on: the effort is spent, the deadline has passed, or the solver has failed on one program."""


class Budget:
    """Work is counted, never timed, so that a search repeats exactly unless the deadline presses.

    If the clock gets far ahead of the work, the count jumps to keep up with it. Each step then gets its share of the
    time, and the deadline does not fall in the middle of the first dive.
    """

    def __init__(self, effort: float, deadline: Deadline, grace: float = TUNING.grace) -> None:
        self.effort = effort
        self.deadline = deadline
        self.spent = 0.0
        self.cut_short = False
        self._seconds = deadline.remaining * (1 - grace)

    def spend(self, seconds: float) -> None:
        """Count some work."""
        self.spent += seconds

    @property
    def left(self) -> float:
        """Nothing once the deadline has passed."""
        left = max(self.effort - self.spent, 0.0)
        remaining = self.deadline.remaining
        if remaining < self._seconds or not remaining:
            affordable = self.effort * remaining / self._seconds if remaining else 0.0
            if affordable < left:
                self.spent, self.cut_short = self.effort - affordable, True
                return affordable
        return left
