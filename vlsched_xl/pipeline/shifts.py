"""Choose the shifts for a plan that has no squads to price them by: one by staff, or a designed rotation."""

from dataclasses import dataclass, replace

from ..model.analyses import Counts
from ..model.breaks import ReliefDay, relief_posts
from ..model.demand import Demand
from ..model.inputs import Inputs
from ..model.report import Solved
from ..optimize.counts import uncovered
from ..optimize.deadline import Deadline
from ..planners.comparison import compare_schemes
from ..planners.demand import CycleDemand, cycle_demand
from ..planners.progress import Progress
from ..planners.staff.scheme import chosen, wants_design
from ..workbook.stored import fingerprints
from .relief import Relief

# Of the time that is left.
_FOR_THE_SHIFTS = 0.2


@dataclass(frozen=True, kw_only=True)
class ChosenShifts:
    counts: Counts
    # The routes that follow them, and the demand with those.
    relief: tuple[ReliefDay, ...]
    demand: CycleDemand
    solved: Solved


def choose_shifts(
    inputs: Inputs, known: Solved, first_day: int, deadline: Deadline, progress: Progress
) -> ChosenShifts:
    """Those that are `known` stay if they can."""
    routes = Relief(inputs, known)
    relief = routes.expected()
    demand = cycle_demand(inputs, relief_posts(relief), first_day)
    counts, solved = _shifts(inputs, demand.minimum, known, deadline.part(_FOR_THE_SHIFTS), progress)
    has_other_shifts = not known.counts or counts.scheme != known.counts.scheme
    if has_other_shifts and (following := routes.for_shifts(counts.scheme.shifts)) != relief:
        relief = following
        demand = cycle_demand(inputs, relief_posts(relief), first_day)
        counts, solved = _shifts(inputs, demand.minimum, solved, deadline.part(_FOR_THE_SHIFTS), progress)
    return ChosenShifts(counts=counts, relief=relief, demand=demand, solved=solved)


def without_hold_overs(inputs: Inputs) -> Inputs:
    """For shifts that must reach every post by themselves."""
    return replace(inputs, settings=replace(inputs.settings, max_hold=0))


def _shifts(
    inputs: Inputs, minimum: Demand, known: Solved, deadline: Deadline, progress: Progress
) -> tuple[Counts, Solved]:
    """The scheme stays for as long as it is on offer and reaches every post. A design does not lean on hold-overs."""
    designing = wants_design(inputs)
    if designing:
        inputs = without_hold_overs(inputs)
    prints = fingerprints.for_roster(inputs, minimum, minimum, designing)
    comparison = known.comparison
    if not prints.comparison.is_among(known.fingerprints):
        comparison = compare_schemes(inputs, minimum, designing, deadline, progress)
    counts = chosen(inputs, comparison)
    if known.counts and prints.choice.is_among(known.fingerprints):
        scheme = known.counts.scheme
        if not uncovered(minimum, scheme.shifts, inputs.settings.max_hold):
            counts = next((other for other in comparison.counts if other.scheme == scheme), Counts(scheme))
    to_store = fingerprints.by_part(prints.choice, prints.comparison)
    return counts, replace(known, comparison=comparison, counts=counts, fingerprints=to_store)
