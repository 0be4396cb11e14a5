"""Which shifts the staff work."""

import math

from ...model.analyses import Comparison, Counts
from ...model.errors import NoScheduleError
from ...model.inputs import Inputs
from ...model.settings import BEST
from ...model.shifts import BASELINE, DESIGNED, HEURISTIC
from ...model.spelling.values import name_key

# Named people are more easily fitted to a few plain shifts, so a design must bill clearly less than Baseline.
_WORTH_A_DESIGN = 0.97


def wants_design(inputs: Inputs) -> bool:
    """People with contracts work the site's own shifts, if it has any, unless Scheme says otherwise."""
    named = name_key(inputs.settings.scheme)
    return named == name_key(DESIGNED) or (named == BEST and not inputs.schemes)


def chosen(inputs: Inputs, comparison: Comparison) -> Counts:
    """The scheme that is named, or else the one that bills least. One that leaves a slot out of reach comes last."""
    named = comparison.named(inputs.settings.scheme)
    offered = [named] if named else [counts for counts in comparison.counts if counts.scheme.name != HEURISTIC]

    def bill(counts: Counts) -> float:
        if counts.billable is None:
            return math.inf
        is_plain = counts.scheme.name == BASELINE and not inputs.schemes
        return counts.billable * _WORTH_A_DESIGN if is_plain else counts.billable

    best = min(offered, key=bill)
    if not best.scheme.shifts:
        raise NoScheduleError(f"Scheme {best.scheme.name}: {best.problem}.")
    return best
