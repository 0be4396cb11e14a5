"""From whole numbers of people to a line for each guard."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from ...model.clock import HOUR
from ...model.codes import OFF, TRAINING, Duty, parse_duty
from ...model.roster import Line, Roster, headcount
from .aims import SquadSizes
from .bands import DAY_OFF, TRAIN, BandDay, Route
from .names import unused_line_ids, unused_squad_names
from .sizing import Staffed
from .spec import RosterSpec
from .staffing import Turn
from .standby import cheapest_standby

# Lines that stay together.
Teams = Sequence[list[Line]]


@dataclass(eq=False)
class _Guard:
    id: str
    squad: str
    route: Route
    hold_limits: dict[int, int]
    old_codes: Sequence[str] = ()
    duties: dict[int, Duty] = field(default_factory=dict)

    def habit(self, day: int) -> int | None:
        """The start that disturbs this guard least: the one already issued, or else the latest one worked."""
        if self.old_codes and (duty := parse_duty(self.old_codes[day])):
            return duty.start
        in_this_band = (earlier for earlier in reversed(range(day)) if self.route[earlier] == self.route[day])
        return next((self.duties[earlier].start for earlier in in_this_band), None)

    def reluctance(self, day: int, duty: Duty) -> tuple[bool, bool, int]:
        """A hold-over goes to whoever had it before, then to those used to its start, then to whoever has had least."""
        had_it = bool(self.old_codes) and self.old_codes[day] == duty.code
        return not had_it, self.habit(day) != duty.start, sum(earlier.hold for earlier in self.duties.values())

    def line(self) -> Line:
        words = {DAY_OFF: OFF, TRAIN: TRAINING}
        codes = (words.get(step) or self.duties[day].code for day, step in enumerate(self.route))
        return Line(self.id, self.squad, tuple(codes))


def deal(
    spec: RosterSpec, staffed: Staffed, sizes: SquadSizes, old: Teams = (), occupied: Collection[str] = ()
) -> Roster:
    """Name the squads and lines. Squad i continues the i-th of the `old`, whose `occupied` lines go last."""
    guards = _guards(spec, staffed, old, occupied)
    in_band: dict[BandDay, list[_Guard]] = defaultdict(list)
    for guard in guards:
        for band_day in enumerate(guard.route):
            in_band[band_day].append(guard)
    places: dict[BandDay, Counter[Duty]] = defaultdict(Counter)
    for turn, people in _without_standby(spec, staffed).items():
        places[turn.band_day][Duty(turn.shift.start, turn.shift.length, turn.hold * HOUR)] += people
    for day, band in sorted(places):
        _deal_hold_overs(day, in_band[day, band], places[day, band])
        _deal_shifts(day, in_band[day, band], places[day, band], occupied)
    lines = tuple(guard.line() for guard in guards)
    roster = Roster(
        spec.scheme,
        lines,
        squad_sizes=(sizes.low, sizes.high),
        understaffed=bool(spec.force),
        steady_share=spec.steady_share,
    )
    return roster if spec.force else cheapest_standby(spec, roster)


def _guards(spec: RosterSpec, staffed: Staffed, old: Teams, occupied: Collection[str]) -> list[_Guard]:
    names = unused_squad_names({lines[0].squad for lines in old})
    ids = unused_line_ids({line.id for lines in old for line in lines})
    guards = []
    for squad in sorted(staffed.squads, key=lambda squad: _reading_order(staffed.squads[squad].route)):
        route, size = staffed.squads[squad]
        limits = spec.hold_limits(route)
        lines = old[squad] if squad < len(old) else []
        name = lines[0].squad if lines else next(names)
        staying = sorted(lines, key=lambda line: line.id not in occupied)[:size]
        guards += [_Guard(line.id, name, route, limits, old_codes=line.codes) for line in lines if line in staying]
        guards += [_Guard(next(ids), name, route, limits) for _ in range(size - len(staying))]
    return guards


def _reading_order(route: Route) -> tuple[list[bool], list[int]]:
    """Squads with the same days off go side by side, early bands first."""
    return [step == DAY_OFF for step in route], [step for step in route if step >= 0]


def _without_standby(spec: RosterSpec, staffed: Staffed) -> Counter[Turn]:
    """Keep only the hold-overs that the cells need; the rest are standby."""
    grid, people = spec.in_the_cells, Counter(staffed.turns)
    on_post = headcount(grid, ((turn.start, turn.end, count) for turn, count in people.items()))
    spare = [have - need for have, need in zip(on_post, grid.people, strict=True)]
    for hours in range(spec.settings.max_hold, 0, -1):
        for turn in [turn for turn in people if turn.hold == hours]:
            last_hour = [slot % len(spare) for slot in grid.slots(turn.end - HOUR, turn.end)]
            released = max(0, min(people[turn], *(spare[slot] for slot in last_hour)))
            people[turn] -= released
            people[turn._replace(hold=hours - 1)] += released
            for slot in last_hour:
                spare[slot] -= released
    return +people


def _deal_hold_overs(day: int, guards: list[_Guard], places: Counter[Duty]) -> None:
    """Longest first, as the fewest can take those."""
    for duty in sorted((duty for duty in places if duty.hold), key=lambda duty: -duty.hold):
        able = [guard for guard in guards if day not in guard.duties and guard.hold_limits[day] * HOUR >= duty.hold]
        able.sort(key=lambda guard: guard.reluctance(day, duty))
        for guard in able[: places[duty]]:
            guard.duties[day] = duty


def _deal_shifts(day: int, guards: list[_Guard], places: Counter[Duty], occupied: Collection[str]) -> None:
    """Everyone keeps their habit while places last, those with a line already first."""
    free = Counter({duty: people for duty, people in places.items() if not duty.hold})
    by_start = {duty.start: duty for duty in free}
    waiting = [guard for guard in guards if day not in guard.duties]
    for guard in sorted(waiting, key=lambda guard: (not guard.old_codes, guard.id not in occupied)):
        habit = guard.habit(day)
        if habit in by_start and free[by_start[habit]]:
            guard.duties[day] = by_start[habit]
            free[by_start[habit]] -= 1
    rest = [guard for guard in waiting if day not in guard.duties]
    for guard, duty in zip(rest, sorted(free.elements()), strict=True):
        guard.duties[day] = duty
