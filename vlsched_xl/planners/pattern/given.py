"""Give a pattern its teams and its dates."""

from collections.abc import Collection, Sequence
from datetime import date

from ...model.demand import Demand
from ...model.pattern import Pattern
from ...model.roster import squad_name, squad_order
from ...model.rotation import Rotation, Team
from .stagger import Stagger


def team_names(count: int, on_staff: Collection[str]) -> list[str]:
    """A, B and so on, unless Staff has a letter of its own for each."""
    return sorted(on_staff, key=squad_order) if len(on_staff) == count else [*map(squad_name, range(count))]


def given_rotation(
    pattern: Pattern, teams: int | None, begins: date, minimum: Demand, on_staff: Collection[str] = ()
) -> Rotation:
    """`minimum` is a cycle from the day on which it begins, and `on_staff` are the letters under Squad."""
    places = _places(pattern, teams, minimum, least=len(on_staff))
    names = team_names(len(places), on_staff)
    return Rotation(
        name=pattern.name,
        sequences=pattern.sequences,
        letters=pattern.letters,
        teams=tuple(Team(name, sequence, offset) for name, (sequence, offset) in zip(names, places, strict=True)),
        begins=begins,
    )


def _places(pattern: Pattern, teams: int | None, minimum: Demand, least: int) -> Sequence[tuple[int, int]]:
    """Each team's sequence and offset."""
    kinds = len(pattern.sequences)
    if pattern.named and teams in (None, kinds * len(pattern.named.offsets)):
        return [(sequence, offset) for sequence in range(kinds) for offset in pattern.named.offsets]
    stagger = Stagger(pattern.sequences, minimum)
    teams = teams or max(stagger.usual_teams(), least)
    # Whoever writes out each team's days has staggered them already.
    offsets = [0] * teams if teams == kinds else stagger.offsets(teams)
    return sorted((team % kinds, offset) for team, offset in enumerate(offsets))
