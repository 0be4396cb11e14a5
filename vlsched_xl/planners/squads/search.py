"""Try squads of the usual size, then smaller ones, and keep the best roster."""

import math

from ...model.roster import Roster
from ...optimize.solver import Deadline
from .small_squads import small_squads
from .spec import RosterSpec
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
    tuning, bound = workshop.tuning, workshop.relaxed.bound
    usual = UsualSquads(workshop, rival).search()
    if workshop.spec.settings.squad_min or (usual and usual.cost <= tuning.most_waste_ratio * bound):
        return usual

    found = [usual] if usual else []
    for size in _smaller_sizes(workshop):
        if found and found[-1].cost <= tuning.aim_ratio * bound:
            break
        if _has_time_for(workshop, size, found) and (smaller := small_squads(workshop, size)):
            found.append(smaller)

    # A few more squads are worth having only for a real saving.
    price = tuning.price_of_a_tab(bound)
    return min(found, key=lambda candidate: candidate.cost + price * len(candidate.roster.squads()), default=None)


def _smaller_sizes(workshop: Workshop) -> list[float]:
    tuning = workshop.tuning
    sensible = max(tuning.last_resort_size, workshop.relaxed.guards / tuning.fewest_squads)
    return [size for size in tuning.smaller_sizes if size <= min(workshop.spec.squad_sizes.high, sensible)]


def _has_time_for(workshop: Workshop, size: float, found: list[Candidate]) -> bool:
    """Past the Time limit, one quick try still saves a small site from a roster of idle people."""
    if not found or not workshop.deadline.passed:
        return True
    tuning = workshop.tuning
    all_hopeless = min(candidate.cost for candidate in found) >= tuning.hopeless_ratio * workshop.relaxed.bound
    return all_hopeless and size == tuning.last_resort_size
