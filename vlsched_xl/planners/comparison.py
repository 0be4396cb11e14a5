"""Price every scheme by its billable hours, and propose schemes of our own."""

from dataclasses import replace

from ..model.analyses import Comparison
from ..model.demand import Demand
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.shifts import baseline
from ..optimize.counts import solve_counts
from ..optimize.deadline import Deadline
from ..optimize.design import design
from ..optimize.heuristic import heuristic
from .progress import Progress

# Of the time that is left, for one scheme's counts or one design.
DESIGN_SHARE = 0.4


def compare_schemes(
    inputs: Inputs, minimum: Demand, designing: bool, deadline: Deadline, progress: Progress
) -> Comparison:
    """Step 6 for the site's own schemes, for Heuristic and, if `designing`, for Designed."""
    tariff = Tariff(inputs.settings, minimum.first_weekday)
    progress("Pricing the schemes")
    proposed, reasoning = heuristic(minimum, tariff)
    schemes = [*(inputs.schemes or [baseline(inputs.settings.baseline_starts)]), proposed]
    counts = [solve_counts(minimum, scheme, tariff, deadline.part(DESIGN_SHARE)) for scheme in schemes]
    if designing:
        progress("Designing shifts")
        counts.append(design(minimum, tariff, deadline.part(DESIGN_SHARE)))
    return Comparison(tuple(counts), reasoning)


def repriced(comparison: Comparison, inputs: Inputs, minimum: Demand, deadline: Deadline) -> Comparison:
    """The same schemes, for a minimum that has changed a little."""
    tariff = Tariff(inputs.settings, minimum.first_weekday)
    counts = (solve_counts(minimum, earlier.scheme, tariff, deadline) for earlier in comparison.counts)
    return replace(comparison, counts=tuple(counts))
