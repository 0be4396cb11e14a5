"""What counts beside cost when schemes and their rosters are compared."""

from ...model.roster import Roster
from ...model.shifts import DESIGNED, HEURISTIC, OTHER_DESIGNS, Scheme
from .spec import RosterSpec

_WORTH_OF_SQUADS, _LARGE_SITE = 1.02, 120
_TRIFLE, _MOST_STARTS_COUNTED = 0.003, 8


def steadiness_lost(spec: RosterSpec, kept: float | None) -> float:
    """How far a share that is kept falls short of the setting."""
    wanted = spec.settings.steady_share
    return 0.0 if wanted is None else wanted - (-1 if kept is None else kept)


def standing(roster: Roster, cost: float) -> float:
    """On a large site, true squads are worth a little."""
    lacks_squads = roster.grouped and len(roster.lines) >= _LARGE_SITE
    return cost * handicap(roster.scheme) * (_WORTH_OF_SQUADS if lacks_squads else 1)


def handicap(scheme: Scheme) -> float:
    """A trifling saving is worth neither one more start time, nor giving up the site's own shifts."""
    starts = len({shift.start for shift in scheme.shifts})
    is_ours = scheme.name in (HEURISTIC, DESIGNED, *OTHER_DESIGNS)
    return 1 + _TRIFLE * (min(starts, _MOST_STARTS_COUNTED) + is_ours)
