"""A roster of lines that repeat; a period is a window onto it. Its figures are for the squads' cycle of 14 days."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from string import ascii_uppercase

from .clock import DAY, HOUR, WEEK_DAYS
from .codes import TRAINING, Duty, parse_duty
from .demand import Demand
from .pay import Tariff
from .period import CYCLE_DAYS, CYCLE_WEEKS
from .rotation import Rotation, turned
from .settings import Settings
from .shifts import Scheme
from .steadiness import is_steady
from .timeline import spells_of


@dataclass(frozen=True)
class Line:
    """One guard's worth of duties. Its ID is its own: the rows that work it may have others."""

    id: str
    squad: str
    codes: tuple[str, ...]
    # Of a rotation. Unless the roster is grouped, that is its squad too.
    team: str = ""


@dataclass(frozen=True, order=True)
class Standby:
    """People on a duty who would stay `hours` longer if the whole allowance were away."""

    day: int
    duty: Duty
    hours: int
    people: int

    @property
    def start(self) -> int:
        return self.day * DAY + self.duty.end

    @property
    def end(self) -> int:
        return self.start + self.hours * HOUR

    def cost(self, tariff: Tariff, scheme: Scheme) -> float:
        premium = scheme.premium((tariff.first_weekday + self.day) % WEEK_DAYS, self.duty.start, self.duty.length)
        return tariff.overtime(self.start, self.end) * self.people * (1 + premium)


def guard_id(number: int) -> str:
    """`G001`."""
    return f"G{number:03}"


def squad_name(index: int) -> str:
    """A to Z, then AA, AB and so on."""
    rest, letter = divmod(index, len(ascii_uppercase))
    return (squad_name(rest - 1) if rest else "") + ascii_uppercase[letter]


def squad_order(name: str) -> tuple[int, str]:
    """A sort key that puts Z before AA."""
    return len(name), name


def headcount(grid: Demand, spells: Iterable[tuple[int, int, int]]) -> list[int]:
    """People present for the whole of each slot of the cycle, from (start, end, people)."""
    count = [0] * len(grid.people)
    for start, end, people in spells:
        for slot in grid.slots(start, end):
            count[slot % len(count)] += people
    return count


@dataclass(frozen=True)
class Roster:
    scheme: Scheme
    lines: tuple[Line, ...]
    standby: tuple[Standby, ...] = ()
    squad_sizes: tuple[int, int] = (1, 14)
    # Too few guards for the target: the allowance is spent, and slots may be short.
    understaffed: bool = False
    # True where each "squad" is only a tab, of people with their own days off.
    grouped: bool = False
    # The least share of steady guards that it keeps to; None where it need not be steady at all.
    steady_share: float | None = None
    # Where the plan is by pattern, what the lines follow. They are then as long as its cycle.
    rotation: Rotation | None = None

    @property
    def given_pattern(self) -> Rotation | None:
        """Its rotation, unless that was designed. Such a one stands whatever rules it breaks."""
        return self.rotation if self.rotation and not self.rotation.design else None

    def squads(self) -> dict[str, list[Line]]:
        """The lines of each squad, in order."""
        found = defaultdict(list)
        for line in self.lines:
            found[line.squad].append(line)
        return {name: found[name] for name in sorted(found, key=squad_order)}

    def duties(self) -> Counter[tuple[int, Duty]]:
        """People per day and duty."""
        cells = Counter(cell for line in self.lines for cell in enumerate(line.codes))
        return Counter({(day, duty): people for (day, code), people in cells.items() if (duty := parse_duty(code))})

    def on_post(self, grid: Demand) -> list[int]:
        """People in each slot of the cycle."""
        return headcount(grid, self._spells(with_hold_overs=True))

    def on_shift(self, grid: Demand) -> list[int]:
        """The same without hold-overs."""
        return headcount(grid, self._spells(with_hold_overs=False))

    def _spells(self, with_hold_overs: bool) -> Iterator[tuple[int, int, int]]:
        for (day, duty), people in self.duties().items():
            end = duty.end if with_hold_overs else duty.held(0).end
            yield day * DAY + duty.start, day * DAY + end, people

    def steady_guards(self) -> int:
        """Those whose starts all lie within two hours."""
        return sum(is_steady(line.codes) for line in self.lines)

    def weekly_cost(self, tariff: Tariff) -> float:
        """Billable hours a week, standby hold-overs included."""
        distinct = Counter(line.codes for line in self.lines)
        cost = sum(tariff.line(codes, self.scheme) * people for codes, people in distinct.items())
        return (cost + sum(held.cost(tariff, self.scheme) for held in self.standby)) / CYCLE_WEEKS

    def missing(self, demand: Demand) -> list[int]:
        """The people that the cells lack in each slot."""
        return [max(0, need - have) for need, have in zip(demand.people, self.on_post(demand), strict=True)]

    def spare(self, demand: Demand) -> Demand:
        """The people that the cells have beyond the demand in each slot."""
        beyond = (max(0, have - need) for need, have in zip(demand.people, self.on_post(demand), strict=True))
        return replace(demand, people=tuple(beyond))

    def missing_hours(self, demand: Demand) -> float:
        """The hours on post that the cycle lacks."""
        return sum(self.missing(demand)) * demand.slot / HOUR

    def weekly_shift_hours(self, settings: Settings) -> float:
        """Paid hours other than hold-overs."""
        minutes = sum(spell.duty.length for line in self.lines for spell in spells_of(line.codes, settings))
        return minutes / HOUR / CYCLE_WEEKS

    def weekly_hold_hours(self) -> float:
        """Hold-overs in the cells and on standby."""
        named = sum(duty.hold / HOUR * people for (_, duty), people in self.duties().items())
        return (named + sum(held.hours * held.people for held in self.standby)) / CYCLE_WEEKS

    def hold_share(self, settings: Settings) -> float:
        """Hold-overs as a share of all paid hours."""
        held = self.weekly_hold_hours()
        return held / (self.weekly_shift_hours(settings) + held) if held else 0.0

    def monday_training(self, first_weekday: int) -> int:
        """The guards who train on a Monday."""
        monday = -first_weekday % WEEK_DAYS
        return sum(TRAINING in line.codes[monday::WEEK_DAYS] for line in self.lines)

    def moved(self, days: int) -> "Roster":
        """The same duties on the same dates, seen from a cycle that starts `days` later."""
        lines = tuple(replace(line, codes=turned(line.codes, days)) for line in self.lines)
        standby = tuple(replace(held, day=(held.day - days) % CYCLE_DAYS) for held in self.standby)
        return replace(self, lines=lines, standby=standby)
