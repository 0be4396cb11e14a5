"""Put the people of an old roster on the lines of a new one that most resemble theirs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from ...model.codes import OFF, parse_duty
from ...model.roster import Line, Roster, squad_order
from ...model.steadiness import SPREAD
from .names import unused_line_ids, unused_squad_names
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
    ids = _paired_lines(come, moving, likeness)
    return replace(new, lines=tuple(replace(line, id=ids.get(line.id, line.id)) for line in new.lines))


def _ids(roster: Roster) -> set[str]:
    return {line.id for line in roster.lines}


def matched(new: Roster, earlier: Earlier) -> Roster:
    """`new` under the old lines' IDs and squad names."""
    likeness = _likeness(earlier)
    names = _squad_names(new, earlier.roster, likeness)
    ids = _line_ids(new, earlier, names, likeness)
    unused_ids = unused_line_ids(_ids(earlier.roster))
    renamed = [Line(ids.get(line.id) or next(unused_ids), names[line.squad], line.codes) for line in new.lines]
    return replace(new, lines=tuple(sorted(renamed, key=lambda line: squad_order(line.id))))


def _squad_names(new: Roster, old: Roster, likeness: Likeness) -> dict[str, str]:
    """For each new squad, the name of the most alike old one, or else one that is unused."""
    old_squads, new_squads = old.squads(), new.squads()
    options = [
        _Pairing(likeness(was[0].codes, now[0].codes), new_name, old_name)
        for new_name, now in new_squads.items()
        for old_name, was in old_squads.items()
    ]
    names, unused = _paired(options), unused_squad_names(old_squads)
    return names | {name: next(unused) for name in new_squads if name not in names}


def _line_ids(new: Roster, earlier: Earlier, names: Mapping[str, str], likeness: Likeness) -> dict[str, str]:
    """Old IDs by new ones. Lines are paired within their squads first."""
    old = earlier.roster
    occupied_first = sorted(old.lines, key=lambda line: line.id not in earlier.occupied)
    leaving = {line.id for line in occupied_first[len(new.lines) :]}
    ids: dict[str, str] = {}

    def pair_off(new_lines: Sequence[Line], old_lines: Sequence[Line]) -> None:
        placed = {*ids.values(), *leaving}
        free = [was for was in old_lines if was.id not in placed]
        unpaired = [now for now in new_lines if now.id not in ids]
        ids.update(_paired_lines(unpaired, free, likeness))

    if not new.grouped:
        old_squads = old.squads()
        for name, lines in new.squads().items():
            pair_off(lines, old_squads.get(names[name], []))
    pair_off(new.lines, old.lines)
    return ids


def _paired_lines(new: Sequence[Line], old: Sequence[Line], likeness: Likeness) -> dict[str, str]:
    return _paired([_Pairing(likeness(was.codes, now.codes), now.id, was.id) for now in new for was in old])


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
