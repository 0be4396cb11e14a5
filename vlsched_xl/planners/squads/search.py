"""Try true squads, and where they would waste too much, give everyone their own days off."""

import math

from ...model.roster import Roster
from ...optimize.deadline import Deadline
from .aims import SquadSizes
from .grouped import grouped_roster
from .spec import RosterSpec
from .steady_squads import steady_squads
from .tabs import PEOPLE_FOR_A_TAB
from .usual_squads import UsualSquads
from .workshop import Candidate, Relaxed, Workshop


def best_roster(spec: RosterSpec, deadline: Deadline, rival: float = math.inf) -> Roster | None:
    """A legal roster. Little effort goes into one that stays well above the weekly cost of a `rival`."""
    relaxed = Relaxed.of(spec)
    if not relaxed:
        return None
    for band_changes in spec.tuning.band_changes:
        if best := _best_of_any_size(Workshop(spec, relaxed, band_changes, deadline), rival):
            return best.roster
    return None


def _best_of_any_size(workshop: Workshop, rival: float) -> Candidate | None:
    spec, tuning = workshop.spec, workshop.tuning
    if workshop.spec.must_have_squads:
        return _true_squads(workshop, spec.squad_sizes, rival)
    most_waste = tuning.most_waste_ratio if spec.steady_share is None else tuning.aim_ratio
    found = []
    for sizes in _sizes_worth_trying(workshop):
        if squads := _true_squads(workshop, sizes, rival):
            if squads.cost <= most_waste * workshop.relaxed.bound:
                return squads
            found.append(squads)
    grouped = grouped_roster(workshop)
    found = [squads for squads in found if not grouped or squads.cost <= tuning.close_ratio * grouped.cost]
    return min(found, key=lambda candidate: candidate.cost, default=grouped)


def _sizes_worth_trying(workshop: Workshop) -> list[SquadSizes]:
    """The usual ones, and for steady squads also the smallest that keep within the limit on tabs."""
    usual = workshop.spec.squad_sizes
    options = [usual]
    if workshop.spec.steady_share is not None and usual.low > PEOPLE_FOR_A_TAB:
        options.append(SquadSizes(PEOPLE_FOR_A_TAB, usual.high))
    return [sizes for sizes in options if workshop.relaxed.guards >= workshop.tuning.fewest_squads * sizes.middle]


def _true_squads(workshop: Workshop, sizes: SquadSizes, rival: float) -> Candidate | None:
    if workshop.spec.steady_share is None:
        return UsualSquads(workshop, rival).search()
    return steady_squads(workshop, sizes)
