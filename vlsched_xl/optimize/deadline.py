"""The user's Time limit.

Searches stop after a set amount of work, so the same input gives the same answer. The clock only cuts them short.
"""

import time


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def passed(self) -> bool:
        return self.remaining == 0

    def part(self, share: float) -> "Deadline":
        """A deadline that leaves the rest of the time to later steps."""
        return Deadline(self.remaining * share)
