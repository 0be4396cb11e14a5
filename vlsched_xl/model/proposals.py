"""Cover: the changes of duty that are proposed to fill a schedule's gaps."""

from dataclasses import dataclass

from .clock import day_label
from .coverage import Shortage
from .period import Period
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


def cover_title(*, is_cut_short: bool, by_day: bool) -> str:
    """It claims no more than the search has shown."""
    if is_cut_short:
        return "The legal cover found so far"
    return "Legal cover, sought a day at a time" if by_day else "The cheapest legal cover"


@dataclass(frozen=True)
class Cover:
    proposals: tuple[Proposal, ...] = ()
    # The gaps that stay after all of them, and the first day on which anything could be proposed.
    remaining: tuple[Shortage, ...] = ()
    first_day: int = 0
    # The day at which the Time limit ended the search. Gaps from then on may have cover all the same.
    stopped_at: int | None = None
    # True where there was too much for one program, so that each day's cover is cheap but the whole may not be.
    by_day: bool = False

    @property
    def title(self) -> str:
        return cover_title(is_cut_short=self.stopped_at is not None, by_day=self.by_day)

    def why_stopped(self, period: Period) -> str:
        """With what to do about it; empty if the search was finished."""
        if self.stopped_at is None:
            return ""
        return (
            f"The Time limit ended the search for cover, so gaps from {day_label(period.on(self.stopped_at))} on may "
            "have cover that is not listed. Type what is proposed and check again, or raise Time limit on Settings."
        )
