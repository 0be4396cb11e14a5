"""Put the people of an old roster on the lines of a new one that most resemble theirs."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache
from itertools import count

from ...model.codes import OFF, parse_duty
from ...model.roster import Line, Roster, guard_id, squad_name
from ...model.rules import SQUAD_SPREAD, breaches
from ...model.settings import Settings

_BROKEN_SEAM = 30


def matched(new: Roster, old: Roster, dear: Collection[str], settings: Settings, first_day: int) -> Roster:
    """`new` under the old IDs and squad names. Days before `first_day` were worked on the old lines."""

    @cache
    def likeness(was: tuple[str, ...], now: tuple[str, ...]) -> int:
        seam = first_day and breaches(was[:first_day] + now[first_day:], settings)
        return sum(map(_day_likeness, was, now)) - _BROKEN_SEAM * bool(seam)

    old_squads, new_squads = old.squads(), new.squads()
    names = _pair(
        [(likeness(was[0].codes, now[0].codes), a, b) for a, now in new_squads.items() for b, was in old_squads.items()]
    )
    unused = (name for name in map(squad_name, count()) if name not in old_squads)
    names |= {name: next(unused) for name in new_squads if name not in names}

    leaving = {line.id for line in sorted(old.lines, key=lambda line: line.id not in dear)[len(new.lines) :]}
    ids: dict[str, str] = {}

    def pair_off(lines: Sequence[Line], people: Sequence[Line]) -> None:
        placed = {*ids.values(), *leaving}
        free = [was for was in people if was.id not in placed]
        options = [
            (likeness(was.codes, now.codes), now.id, was.id) for now in lines if now.id not in ids for was in free
        ]
        ids.update(_pair(options))

    for name, lines in new_squads.items():
        pair_off(lines, old_squads.get(names[name], []))
    pair_off(new.lines, old.lines)
    taken = {line.id for line in old.lines}
    fresh_ids = (name for name in map(guard_id, count(1)) if name not in taken)
    renamed = (Line(ids.get(line.id) or next(fresh_ids), names[line.squad], line.codes) for line in new.lines)
    return replace(new, lines=tuple(sorted(renamed, key=lambda line: (len(line.id), line.id))))


def _day_likeness(was: str, now: str) -> int:
    before, after = parse_duty(was), parse_duty(now)
    near = bool(before and after and abs(before.start - after.start) <= SQUAD_SPREAD)
    return 4 * ((was == OFF) == (now == OFF)) + (was == now) + near


def _pair(options: list[tuple[int, str, str]]) -> dict[str, str]:
    """Greedily pair each new name with an old one, most alike first."""
    pairs: dict[str, str] = {}
    used = set()
    for _, new, old in sorted(options, key=lambda option: -option[0]):
        if new not in pairs and old not in used:
            pairs[new] = old
            used.add(old)
    return pairs
