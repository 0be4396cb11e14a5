"""Give a pattern its teams and its dates."""

from collections.abc import Collection, Sequence
from datetime import date

from ...model.demand import Demand
from ...model.pattern import Pattern
from ...model.roster import squad_name, squad_order
from ...model.rotation import Codes, Rotation, Team, turned
from .stagger import Stagger

# Of the hours that need anyone. Less than one day a week is left by short days, and not by a team that is missing.
_BARE_FOR_WANT_OF_A_TEAM = 0.125
# Where Staff names a team for each sequence, it takes this much to overrule it.
_BARE_IN_SPITE_OF_STAFF = 0.5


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
    teams = teams or max(kinds if _is_written_out(pattern.sequences, stagger, least) else stagger.usual_teams(), least)
    # Whoever writes out each team's days has staggered them already.
    offsets = [0] * teams if teams == kinds else stagger.offsets(teams)
    return sorted((team % kinds, offset) for team, offset in enumerate(offsets))


def _is_written_out(sequences: Sequence[Codes], stagger: Stagger, teams_on_staff: int) -> bool:
    """Whether each sequence is one team's days, and not a kind of team of which there may be several."""
    if len(sequences) == 1:
        return False
    cycles = {min(turned(sequence, day) for day in range(len(sequence))) for sequence in sequences}
    has_one_twice = len(cycles) < len(sequences)
    too_bare = _BARE_IN_SPITE_OF_STAFF if teams_on_staff == len(sequences) else _BARE_FOR_WANT_OF_A_TEAM
    return has_one_twice or stagger.bare_share() < too_bare
