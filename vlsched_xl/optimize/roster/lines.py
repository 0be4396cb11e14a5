"""From whole numbers of people to a line for each guard."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import count

from ...model.clock import DAY, HOUR, PERIOD_DAYS
from ...model.codes import OFF, TRAINING, Duty, parse_duty
from ...model.roster import Line, Roster, guard_id, headcount, squad_name
from ...model.shifts import Shift
from .brief import DAY_OFF, TRAIN, Brief, Cell, Route
from .sizing import Staffed
from .standby import cheapest_standby


@dataclass(eq=False)
class _Guard:
    id: str
    squad: str
    route: Route
    old_codes: Sequence[str] = ()
    duties: dict[int, Duty] = field(default_factory=dict)

    def habit(self, day: int) -> int | None:
        """The start that disturbs this guard least: the one already issued, or else the latest one worked."""
        if self.old_codes and (duty := parse_duty(self.old_codes[day])):
            return duty.start
        earlier = (d for d in reversed(range(day)) if self.route[d] == self.route[day])
        return next((self.duties[d].start for d in earlier), None)

    def line(self) -> Line:
        words = {DAY_OFF: OFF, TRAIN: TRAINING}
        codes = (words.get(step) or self.duties[day].code for day, step in enumerate(self.route))
        return Line(self.id, self.squad, tuple(codes))


def deal(
    brief: Brief, staffed: Staffed, sizes: tuple[int, int], old: Roster | None = None, dear: Collection[str] = ()
) -> Roster:
    """Name the squads and guards. With `old`, squad i is its i-th squad, and `dear` guards leave last."""
    guards = _guards(staffed, old, dear)
    in_cell: dict[Cell, list[_Guard]] = defaultdict(list)
    for guard in guards:
        for cell in enumerate(guard.route):
            in_cell[cell].append(guard)
    named = _named_holds(brief, staffed)
    quotas: dict[Cell, Counter[tuple[Shift, int]]] = defaultdict(Counter)
    for (cell, shift, hours), people in named.items():
        quotas[cell][shift, hours] = people
    for cell in sorted(quotas):
        _deal_cell(brief, cell, in_cell[cell], quotas[cell], dear)
    roster = Roster(brief.scheme, tuple(guard.line() for guard in guards), (), sizes, bool(brief.force))
    return roster if brief.force else cheapest_standby(brief, roster)


def _guards(staffed: Staffed, old: Roster | None, dear: Collection[str]) -> list[_Guard]:
    old_squads = list(old.squads().items()) if old else []
    taken = {name for name, _ in old_squads} | {line.id for _, lines in old_squads for line in lines}
    names = (name for name in map(squad_name, count()) if name not in taken)
    ids = (name for name in map(guard_id, count(1)) if name not in taken)
    guards = []
    for squad, (route, size) in sorted(staffed.squads.items(), key=lambda item: _reading_order(item[1][0])):
        name, lines = old_squads[squad] if squad < len(old_squads) else (next(names), [])
        staying = sorted(lines, key=lambda line: line.id not in dear)[:size]
        guards += [_Guard(line.id, name, route, line.codes) for line in lines if line in staying]
        guards += [_Guard(next(ids), name, route) for _ in range(size - len(staying))]
    return guards


def _reading_order(route: Route) -> tuple[object, ...]:
    """Squads with the same days off go side by side, early bands first."""
    return [step == DAY_OFF for step in route], [step for step in route if step >= 0]


def _named_holds(brief: Brief, staffed: Staffed) -> Counter[tuple[Cell, Shift, int]]:
    """Keep only the hold-overs that the bare minimum needs; the rest are standby."""
    grid, work = brief.minimum, Counter(staffed.work)
    spells = ((d * DAY + s.start, d * DAY + s.end + hours * HOUR, n) for ((d, _), s, hours), n in work.items())
    spare = [have - need for have, need in zip(headcount(grid, spells), grid.people, strict=True)]
    for hours in range(brief.settings.max_hold, 0, -1):
        for cell, shift, _ in [key for key in work if key[2] == hours]:
            end = cell[0] * DAY + shift.end + hours * HOUR
            slots = [slot % len(spare) for slot in grid.slots(end - HOUR, end)]
            released = max(0, min(work[cell, shift, hours], *(spare[slot] for slot in slots)))
            work[cell, shift, hours] -= released
            work[cell, shift, hours - 1] += released
            for slot in slots:
                spare[slot] -= released
    return +work


def _deal_cell(
    brief: Brief, cell: Cell, guards: list[_Guard], quota: Counter[tuple[Shift, int]], dear: Collection[str]
) -> None:
    day, band = cell
    # Longest hold-overs first, as the fewest can take those; they go to whoever has had least.
    for shift, hours in sorted(quota, key=lambda key: -key[1]):
        if hours:
            duty = Duty(shift.start, shift.length, hours * HOUR)
            able = [g for g in guards if brief.safe_hold(day, band, g.route[(day + 1) % PERIOD_DAYS]) >= hours]
            able.sort(key=lambda guard: _reluctance(guard, day, duty))
            for guard in [guard for guard in able if day not in guard.duties][: quota[shift, hours]]:
                guard.duties[day] = duty
    places = Counter({Duty(shift.start, shift.length): n for (shift, hours), n in quota.items() if not hours})
    waiting = [guard for guard in guards if day not in guard.duties]
    waiting.sort(key=lambda guard: (not guard.old_codes, guard.id not in dear))
    length = brief.cells[cell].length
    for guard in waiting:
        if (start := guard.habit(day)) is not None and places[usual := Duty(start, length)]:
            guard.duties[day] = usual
            places[usual] -= 1
    rest = (guard for guard in guards if day not in guard.duties)
    for guard, duty in zip(list(rest), sorted(places.elements()), strict=True):
        guard.duties[day] = duty


def _reluctance(guard: _Guard, day: int, duty: Duty) -> tuple[bool, bool, int]:
    had_it = bool(guard.old_codes) and guard.old_codes[day] == duty.code
    return not had_it, guard.habit(day) != duty.start, sum(earlier.hold for earlier in guard.duties.values())
