"""The rotations that a site could work, side by side."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ...model.agreed import worst_breaches
from ...model.clock import monday_of
from ...model.inputs import Inputs
from ...model.named_patterns import NAMED_PATTERNS
from ...model.pattern import SiteShifts
from ...model.rotation import Rotation
from ...model.rotation_figures import PatternChoice, figures_of
from ...model.shifts import Scheme
from ..demand import CycleDemand
from .given import given_rotation
from .sizes import TeamSizes

# Of a pattern's hours, the most that may fall while the site needs nobody.
_MOST_IDLE = 0.1


@dataclass(frozen=True)
class Choices:
    """Each is sized for the minimum and the allowance, whoever is on Staff."""

    inputs: Inputs
    demand: CycleDemand

    def named(self) -> Iterator[PatternChoice]:
        """Those of the table, with their usual teams."""
        inputs = self.inputs
        shifts, monday = SiteShifts(inputs.settings, inputs.schemes, inputs.codes), monday_of(inputs.period.start)
        for pattern in map(shifts.named, NAMED_PATTERNS):
            rotation = given_rotation(pattern, teams=None, begins=monday, minimum=self.demand.minimum)
            yield self.of(rotation, pattern.scheme)

    def of(self, rotation: Rotation, scheme: Scheme, must_fit: bool = True) -> PatternChoice:
        """Its figures, or why it does not fit."""
        settings, period = self.inputs.settings, self.inputs.period
        sizes = TeamSizes(rotation, self.demand.minimum, self.demand.target, period.cycle_start)
        if sizes.out_of_reach():
            return PatternChoice(name=rotation.name, problem="some times would have no team")
        if must_fit and sizes.idle_share() > _MOST_IDLE:
            return PatternChoice(name=rotation.name, problem="teams would be on duty while nobody is needed")
        return PatternChoice(
            name=rotation.name,
            sequence=rotation.in_brief,
            shifts=rotation.legend,
            figures=figures_of(rotation, sizes.fewest(Counter()), scheme, settings, period.pay_weekday),
            breaks=tuple(rule.title for rule in worst_breaches(rotation, period.pay_weekday, settings)),
        )
