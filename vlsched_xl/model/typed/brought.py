"""What a build took from the sheet Roster, by which the next tells the changes there from those on the tabs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..demand import Demand
from ..period import DateSpan


@dataclass(frozen=True, kw_only=True)
class Brought:
    # None where no day of the period is the Roster's.
    dates: DateSpan | None = None
    # The codes on those dates, by the key of a name. Lines without one are numbered.
    codes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Whether the days before the period are the Roster's too, and not those of an earlier schedule.
    with_history: bool = False
    # Minimums that a build inferred. They stay, or a duty that is taken off the Roster would take its minimum along.
    inferred: Demand | None = None
