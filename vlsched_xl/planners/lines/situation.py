"""What bears on people's places, beside their own wishes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...model.demand import Demand
from ...model.person import Person


@dataclass(frozen=True)
class Situation:
    # The best paid go to the lines with the fewest billable hours, which follow from their codes.
    wage: Callable[[Person], float]
    line_cost: Callable[[tuple[str, ...]], float]
    # By name, the line that someone has now. People move only for a squad or a supervisor.
    held: Mapping[str, str] = field(default_factory=dict)
    # By name, the lines that would break a rule straight after the days that someone has worked.
    too_soon: Mapping[str, frozenset[str]] = field(default_factory=dict)
    # How many each slot can do without, so that lines are left open where they are missed least.
    spare: Demand | None = None
