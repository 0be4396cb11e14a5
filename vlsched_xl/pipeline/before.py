"""What a roster of repeating lines has to follow on from."""

from dataclasses import dataclass, field

from ..model.report import Solved
from ..model.rotation import Rotation
from ..model.schedule import Schedule


@dataclass(frozen=True, kw_only=True)
class Before:
    """A first build has only the defaults."""

    schedule: Schedule | None = None
    solved: Solved = field(default_factory=Solved)
    # The plan of earlier days stays.
    first_day: int = 0
    # Whether anyone has worked a day that the roster must follow on from.
    under_way: bool = False

    @property
    def rotation(self) -> Rotation | None:
        return self.schedule.roster.rotation if self.schedule else None
