"""What counts beside cost when schemes and their rosters are compared."""

from ...model.roster import Roster
from ...model.settings import Settings
from ...model.shifts import DESIGNED, HEURISTIC, OTHER_DESIGNS, Scheme

# As a multiple of the cost, from so many guards.
_WORTH_OF_SQUADS, _LARGE_SITE = 1.02, 120
# As a share of the cost.
_TRIFLE = 0.003
_MOST_STARTS_COUNTED = 8


def steadiness_lost(settings: Settings, kept: float | None) -> float:
    """How far a share that is kept falls short of the setting. None is worse than any share."""
    wanted = settings.steady_share
    if wanted is None:
        return 0.0
    return wanted + 1 if kept is None else wanted - kept


def standing(roster: Roster, cost: float) -> float:
    """On a large site, true squads are worth a little."""
    lacks_squads = roster.grouped and len(roster.lines) >= _LARGE_SITE
    return cost * handicap(roster.scheme) * (_WORTH_OF_SQUADS if lacks_squads else 1)


def handicap(scheme: Scheme) -> float:
    """A trifling saving is worth neither one more start time, nor giving up the site's own shifts."""
    starts = len({shift.start for shift in scheme.shifts})
    is_ours = scheme.name in (HEURISTIC, DESIGNED, *OTHER_DESIGNS)
    return 1 + _TRIFLE * (min(starts, _MOST_STARTS_COUNTED) + is_ours)
