"""Cover: the changes of duty that are proposed to fill a schedule's gaps."""

from dataclasses import dataclass

from .coverage import Shortage
from .row import Row


@dataclass(frozen=True)
class Proposal:
    """Type `code` in this guard's cell; `pay` is what that adds, in money."""

    row: Row
    day: int
    code: str
    kind: str
    pay: float
    # True for someone who is on no tab, so that their row must be added first.
    new_row: bool = False


@dataclass(frozen=True)
class Cover:
    proposals: tuple[Proposal, ...] = ()
    # The gaps that stay after all of them, and the first day on which anything could be proposed.
    remaining: tuple[Shortage, ...] = ()
    first_day: int = 0
