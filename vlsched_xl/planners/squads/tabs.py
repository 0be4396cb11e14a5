"""Tabs for a roster whose lines form no true squads: few of them, each of people who work at one time of day."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import mode

from ...model.clock import DAY
from ...model.codes import OFF, parse_duty
from ...model.roster import Line, Roster, guard_id, squad_name, squad_order
from ...model.shifts import DAYS, EVENINGS, MORNING_FROM, NIGHTS, time_of_day_of
from ...model.steadiness import is_steady
from .names import unused_squad_names
from .spec import RosterSpec

_FEWEST_TABS = 3
PEOPLE_FOR_A_TAB = 8
_ROTATING = "rotating"
_ORDER = (DAYS, EVENINGS, NIGHTS, _ROTATING)
# Fewer who change shift than this go with the time of day that they work most.
_FEWEST_ROTATING = 4


def _most_tabs(people: int) -> int:
    """Unless the user asks for more."""
    return max(_FEWEST_TABS, people // PEOPLE_FOR_A_TAB)


def in_tabs(roster: Roster, spec: RosterSpec) -> Roster:
    """With new tabs and new IDs."""
    groups = _by_time_of_day(sorted(roster.lines, key=_reading_order))
    parts = _tabs_for_each(groups, spec)
    tabs = [tab for name, lines in groups.items() for tab in _split(lines, parts[name])]
    _make_room(tabs, spec.named_sizes)
    placed = [(squad_name(number), line) for number, tab in enumerate(tabs) for line in tab]
    lines = tuple(Line(guard_id(number), tab, line.codes) for number, (tab, line) in enumerate(placed, 1))
    return _as_grouped(replace(roster, lines=lines))


def _tabs_for_each(groups: Mapping[str, list[Line]], spec: RosterSpec) -> dict[str, int]:
    """Each further tab goes to the group whose tabs are fullest."""
    people = sum(map(len, groups.values()))
    parts = dict.fromkeys(groups, 1)

    def tab_size(name: str) -> float:
        return len(groups[name]) / parts[name]

    while _wants_another_tab(spec, people, tabs=sum(parts.values()), largest=max(map(tab_size, groups))):
        parts[max(groups, key=tab_size)] += 1
    return parts


def _split(lines: list[Line], parts: int) -> list[list[Line]]:
    cuts = [len(lines) * part // parts for part in range(parts + 1)]
    return [lines[start:stop] for start, stop in pairwise(cuts)]


def _make_room(tabs: list[list[Line]], named_sizes: Sequence[int]) -> None:
    """A tab is only a group, so it can take lines from the others for everyone whom Staff puts in it."""
    named = dict(enumerate(named_sizes))
    wanted = [max(1, named.get(number, 0)) for number in range(len(tabs))]
    for tab, size in zip(tabs, wanted, strict=True):
        while len(tab) < size:
            giver = max(range(len(tabs)), key=lambda number: len(tabs[number]) - wanted[number])
            if len(tabs[giver]) <= wanted[giver]:
                return
            tab.append(tabs[giver].pop())


def _as_grouped(roster: Roster) -> Roster:
    """The same lines, with no claim that those on a tab stay together."""
    return replace(roster, grouped=True, squad_sizes=(1, max(map(len, roster.squads().values()))))


def _wants_another_tab(spec: RosterSpec, people: int, tabs: int, largest: float) -> bool:
    if tabs < min(len(spec.named_sizes), people):
        return largest > 1
    return largest > spec.squad_sizes.high and (tabs < _most_tabs(people) or bool(spec.settings.squad_max))


def _usual_time(line: Line) -> str:
    times = Counter(time_of_day_of(duty.start) for code in line.codes if (duty := parse_duty(code)))
    return max(times, key=lambda time: (times[time], _ORDER.index(time)))


def _by_time_of_day(lines: Sequence[Line]) -> dict[str, list[Line]]:
    if len(lines) <= PEOPLE_FOR_A_TAB:
        return {DAYS: list(lines)}
    rotating = {line for line in lines if not is_steady(line.codes)}
    times = {_usual_time(line) for line in lines if line not in rotating}
    if len(rotating) < _FEWEST_ROTATING or len(times) >= _most_tabs(len(lines)) or len(rotating) > len(lines) / 2:
        rotating = set()
    groups = defaultdict(list)
    for line in lines:
        groups[_ROTATING if line in rotating else _usual_time(line)].append(line)
    return {name: groups[name] for name in _ORDER if name in groups}


def _reading_order(line: Line) -> tuple[bool, int, list[bool]]:
    """The steady ones first, from early to late, and those with the same days off side by side."""
    starts = [(duty.start - MORNING_FROM) % DAY for code in line.codes if (duty := parse_duty(code))]
    return not is_steady(line.codes), mode(starts), [code == OFF for code in line.codes]


def on_earlier_tabs(roster: Roster, earlier: Roster, spec: RosterSpec) -> Roster:
    """Each line stays on its tab. A new one joins the emptiest of its time of day, or else starts one."""
    tab_of = {line.id: line.squad for line in earlier.lines}
    tabs: dict[str, list[Line]] = defaultdict(list)
    for line in roster.lines:
        if line.id in tab_of:
            tabs[tab_of[line.id]].append(line)
    # A roster that has shrunk gives up its smallest tabs, unless it had more than its share before.
    allowed = max(_most_tabs(len(roster.lines)), len(spec.named_sizes))
    homeless = [line for line in roster.lines if line.id not in tab_of]
    had_its_share = len(earlier.squads()) <= _most_tabs(len(earlier.lines))
    while had_its_share and len(tabs) > allowed:
        homeless += tabs.pop(min(tabs, key=lambda name: len(tabs[name])))
    for line in homeless:
        tabs[_tab_for(line, tabs, spec, may_add=len(tabs) < allowed)].append(line)
    lines = [replace(line, squad=name) for name, members in tabs.items() for line in members]
    return _as_grouped(replace(roster, lines=tuple(sorted(lines, key=lambda line: squad_order(line.id)))))


def _tab_for(line: Line, tabs: Mapping[str, list[Line]], spec: RosterSpec, may_add: bool) -> str:
    def unlike(name: str) -> bool:
        return mode(map(_usual_time, tabs[name])) != _usual_time(line)

    best = min(tabs, key=lambda name: (unlike(name), len(tabs[name])), default=None)
    is_one_tab = len(tabs) == 1 and sum(map(len, tabs.values())) < PEOPLE_FOR_A_TAB
    suits = best is not None and not unlike(best) and len(tabs[best]) < spec.squad_sizes.high
    if best and (suits or is_one_tab or not may_add):
        return best
    return next(unused_squad_names(tabs))
