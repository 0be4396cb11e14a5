"""Put the people of an old roster on the lines of a new one that most resemble theirs."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from typing import NamedTuple

from ...model.codes import OFF, parse_duty
from ...model.roster import Line, Roster, guard_id, squad_name, squad_order
from ...model.steadiness import SPREAD
from .seam import Seam

# In points of likeness. A day that is exactly as it was scores 6.
_SAME_DAY_ON_OR_OFF = 4
_BROKEN_SEAM = 30


class _Pairing(NamedTuple):
    likeness: int
    new: str
    old: str


@dataclass(frozen=True)
class Earlier:
    """The roster that people are working."""

    roster: Roster
    # The IDs of the lines with a name or an edit on them, which are the last to go.
    occupied: Collection[str]
    # None where no day has been worked yet.
    seam: Seam | None


Likeness = Callable[[tuple[str, ...], tuple[str, ...]], int]


def _likeness(earlier: Earlier) -> Likeness:
    @cache
    def likeness(was: tuple[str, ...], now: tuple[str, ...]) -> int:
        points = sum(map(_day_likeness, was, now))
        return points - _BROKEN_SEAM if earlier.seam and not earlier.seam.is_legal(was, now) else points

    return likeness


def with_freed_ids(new: Roster, earlier: Earlier) -> Roster:
    """Where some lines have gone and others have come, those people move to the most alike of the new ones."""
    likeness, old_ids, new_ids = _likeness(earlier), _ids(earlier.roster), _ids(new)
    come = [line for line in new.lines if line.id not in old_ids]
    gone = [line for line in earlier.roster.lines if line.id not in new_ids]
    moving = sorted(gone, key=lambda line: line.id not in earlier.occupied)[: len(come)]
    ids = _paired([_Pairing(likeness(was.codes, now.codes), now.id, was.id) for now in come for was in moving])
    return replace(new, lines=tuple(replace(line, id=ids.get(line.id, line.id)) for line in new.lines))


def _ids(roster: Roster) -> set[str]:
    return {line.id for line in roster.lines}


def matched(new: Roster, earlier: Earlier) -> Roster:
    """`new` under the old lines' IDs and squad names."""
    old, likeness = earlier.roster, _likeness(earlier)
    old_squads, new_squads = old.squads(), new.squads()
    names = _paired(
        [
            _Pairing(likeness(was[0].codes, now[0].codes), new_name, old_name)
            for new_name, now in new_squads.items()
            for old_name, was in old_squads.items()
        ]
    )
    unused_names = (name for name in map(squad_name, count()) if name not in old_squads)
    names |= {name: next(unused_names) for name in new_squads if name not in names}

    occupied_first = sorted(old.lines, key=lambda line: line.id not in earlier.occupied)
    leaving = {line.id for line in occupied_first[len(new.lines) :]}
    ids: dict[str, str] = {}

    def pair_off(new_lines: Sequence[Line], old_lines: Sequence[Line]) -> None:
        placed = {*ids.values(), *leaving}
        free = [was for was in old_lines if was.id not in placed]
        unpaired = [now for now in new_lines if now.id not in ids]
        ids.update(
            _paired([_Pairing(likeness(was.codes, now.codes), now.id, was.id) for now in unpaired for was in free])
        )

    for name, lines in new_squads.items() if not new.grouped else ():
        pair_off(lines, old_squads.get(names[name], []))
    pair_off(new.lines, old.lines)

    taken = {line.id for line in old.lines}
    unused_ids = (name for name in map(guard_id, count(1)) if name not in taken)
    renamed = [Line(ids.get(line.id) or next(unused_ids), names[line.squad], line.codes) for line in new.lines]
    return replace(new, lines=tuple(sorted(renamed, key=lambda line: squad_order(line.id))))


def _day_likeness(was: str, now: str) -> int:
    before, after = parse_duty(was), parse_duty(now)
    starts_near = bool(before and after and abs(before.start - after.start) <= SPREAD)
    return _SAME_DAY_ON_OR_OFF * ((was == OFF) == (now == OFF)) + (was == now) + starts_near


def _paired(options: list[_Pairing]) -> dict[str, str]:
    """Greedily pair each new name with an old one, most alike first."""
    pairs: dict[str, str] = {}
    used = set()
    for _, new, old in sorted(options, key=lambda option: -option.likeness):
        if new not in pairs and old not in used:
            pairs[new] = old
            used.add(old)
    return pairs
