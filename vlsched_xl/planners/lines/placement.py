"""Decide who works which line, and from when to when. Names that were typed on the tabs stay where they are."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...model.edits.settle import Settled
from ...model.person import Leave, Person
from ...model.roster import Line
from ...model.row import Stint
from ...model.schedule import Schedule
from ...model.settings import Settings
from .assign import assign
from .situation import Situation
from .skill_trades import with_skills
from .skilled_lines import SkilledLines
from .too_soon import TooSoon
from .workforce import Workforce


@dataclass(frozen=True)
class Holder:
    """A person, and their days on a line."""

    person: Person
    stint: Stint

    def may_yield(self, day: int) -> bool:
        """Whether they have the line on this day, with no skill and no named squad to hold them to it."""
        return day in self.stint.days and not self.person.licences and not self.person.squad


class Movable(NamedTuple):
    """Some people and lines, with the names by line ID as they stand. `skilled` counts everyone else."""

    skilled: SkilledLines
    people: list[Person]
    lines: list[Line]
    names: dict[str, str]


@dataclass(frozen=True)
class MadeToMeasure:
    """Where lines are made for the people, as in a rotation. Nobody then waits for a line to fall free."""

    # By ID, the lines that are new, with the day from which they can be taken.
    taken_from: Mapping[str, int]
    # By key, those who were traded into another squad than Staff names, with that squad.
    traded_to: Mapping[str, str]


class Placement:
    """`frame` is the new schedule without its rows. People are placed from `first_day` to the day after the period."""

    def __init__(
        self,
        frame: Schedule,
        settled: Settled | None,
        settings: Settings,
        first_day: int,
        made: MadeToMeasure | None = None,
    ) -> None:
        self.frame = frame
        self.made = made
        self.traded_to = made.traded_to if made else {}
        self.settings = settings
        self.first_day = first_day
        self.period = frame.period
        self.workforce = Workforce(frame, settled, first_day)
        self.on_line: dict[str, list[Holder]] = {line.id: [] for line in frame.roster.lines}

    def place(self, situation: Situation, leave: Sequence[Leave], replanned: bool, fresh: bool) -> None:
        """Staff move only when the roster, the Staff sheet or the skills changed; those who join or leave never do."""
        is_called_for = replanned or self.workforce.has_other_claims
        self._place(situation, leave, moving=is_called_for, fresh=fresh)
        if not is_called_for and self._skills_call_for_moves():
            self._place(situation, leave, moving=True, fresh=fresh)

    def _place(self, situation: Situation, leave: Sequence[Leave], moving: bool, fresh: bool) -> None:
        self.on_line = {line: [] for line in self.on_line}
        self._keep_holders()
        held = self._release_movable() if moving else {}
        situation = replace(situation, held={} if fresh else held)
        for day in self._days_of_change():
            self._fill_from(day, situation, leave)
            if self.made or day == self.first_day:
                continue
            for joiner in self._unplaced():
                if joiner.licences and self.workforce.served(joiner).start == day:
                    self._make_way_for(joiner, day)

    def _make_way_for(self, joiner: Person, day: int) -> None:
        """Someone without a skill gives up their line, if the joiner would man a skilled post on it."""
        last_on = {line: holders[-1] for line, holders in self.on_line.items() if holders}
        on_offer = [line for line in self.frame.roster.lines if line.id in last_on and last_on[line.id].may_yield(day)]
        # Of equals, whoever has had their line least long.
        on_offer.sort(key=lambda line: -last_on[line.id].stint.days.start)
        if line := self.most_helped_by(joiner, on_offer):
            holders = self.on_line[line.id]
            displaced = holders.pop()
            if until_then := range(displaced.stint.days.start, day):
                holders.append(Holder(displaced.person, Stint(line.id, until_then, stand_in=True)))
            holders.append(Holder(joiner, Stint(line.id, self.workforce.served(joiner))))

    def most_helped_by(self, joiner: Person, lines: Sequence[Line]) -> Line | None:
        """The first of the lines on which they would man most of the skilled posts that are empty; if they man any."""
        if not joiner.licences or not self.frame.minimum.skills:
            return None
        skilled = self._skilled_lines(self.workforce.served(joiner).start)
        hours_empty = [skilled.hours_empty(skilled.margins + skilled.brought(joiner, line)) for line in lines]
        is_any_help = bool(lines) and min(hours_empty) < skilled.hours_empty(skilled.margins)
        return lines[hours_empty.index(min(hours_empty))] if is_any_help else None

    def _skilled_lines(self, day: int, leave: Sequence[Leave] = (), without: Collection[str] = ()) -> SkilledLines:
        placed = [(holder.person, line, holder.stint.days) for line, holder in self.holders() if line.id not in without]
        return SkilledLines(self.frame, leave, day, placed)

    def movable(self) -> Movable:
        """Once all are placed: those who could trade lines for the sake of the skills."""
        held = {line: holders[0].person for line, holders in self.on_line.items() if self._may_move(holders)}
        lines = [line for line in self.frame.roster.lines if line.id in held or not self.on_line[line.id]]
        left_over = [person for person in self._unplaced() if self.first_day in self.workforce.served(person)]
        return Movable(
            skilled=self._skilled_lines(self.first_day, without=held),
            people=[*map(self._as_traded, held.values()), *left_over],
            lines=lines,
            names={line: person.name for line, person in held.items()},
        )

    def _skills_call_for_moves(self) -> bool:
        """A gap does, if it may come of a new period, post, licence or leaver. One from a trade of names stays."""
        if not self.frame.minimum.skills:
            return False
        skilled = self._skilled_lines(self.first_day)
        if not skilled.hours_empty(skilled.margins):
            return False
        is_another_period = self.workforce.days_later != 0
        has_other_posts = self.frame.minimum.by_skill != self.workforce.prior.minimum.by_skill
        return is_another_period or has_other_posts or self.workforce.has_other_licences

    def _keep_holders(self) -> None:
        """Each keeps their line for as long as they serve, and until then nobody else has it."""
        in_turn = defaultdict(list)
        for row in self.workforce.prior.rows:
            if row.stint and row.stint.line in self.on_line and self.workforce.holds_a_line(row):
                in_turn[row.stint.line].append(Holder(self.frame.people.named(row.name), row.stint))
        for holders in in_turn.values():
            holders.sort(key=lambda holder: holder.stint.days.start)
            for holder, following in zip(holders, [*holders[1:], None], strict=True):
                self._keep(holder, following)

    def _keep(self, holder: Holder, following: Holder | None) -> None:
        line, served = holder.stint.line, self.workforce.served(holder.person)
        stop, makes_way = served.stop, False
        if following and holder.stint.stand_in:
            stop, makes_way = min(stop, self.workforce.served(following.person).start), True
        days = range(max(served.start, self._free_from(line)), stop)
        if days and self._may_begin(holder.person, days.start):
            self.on_line[line].append(Holder(holder.person, Stint(line, days, stand_in=makes_way)))

    def _may_begin(self, person: Person, day: int) -> bool:
        served = self.workforce.served(person)
        return day in served and (not self.made or day == served.start)

    def _as_traded(self, person: Person) -> Person:
        return replace(person, squad=self.traded_to.get(person.key, person.squad))

    def _release_movable(self) -> dict[str, str]:
        """Take those who may move off their lines, and return these by name."""
        held = {}
        for line, holders in self.on_line.items():
            if self._may_move(holders):
                held[holders.pop().person.name] = line
        return held

    def _may_move(self, holders: Sequence[Holder]) -> bool:
        all_days = range(self.first_day, self.period.days + 1)
        return any(one.stint.days == all_days and one.person.key in self.frame.people.staff_keys for one in holders)

    def _free_from(self, line: str) -> int:
        holders = self.on_line[line]
        if holders:
            return holders[-1].stint.days.stop
        return self.made.taken_from.get(line, self.first_day) if self.made else self.first_day

    def _days_of_change(self) -> list[int]:
        """The first day, and those on which someone joins or a line falls free."""
        served = [self.workforce.served(person) for person in self.workforce.candidates]
        changes = {day for days in served if days for day in (days.start, days.stop)}
        return sorted({self.first_day} | {day for day in changes if day < self.period.days})

    def _unplaced(self) -> list[Person]:
        placed = {holder.person.key for holders in self.on_line.values() for holder in holders}
        return [person for person in self.workforce.candidates if person.key not in placed]

    def _fill_from(self, day: int, situation: Situation, leave: Sequence[Leave]) -> None:
        lines = [line for line in self.frame.roster.lines if self._free_from(line.id) <= day]
        people = [self._as_traded(person) for person in self._unplaced() if self._may_begin(person, day)]
        if not lines or not people:
            return
        newcomers = [person for person in people if person.name not in situation.held]
        too_soon = TooSoon(self.frame, self.workforce, self.settings, day)
        situation = replace(situation, too_soon={one.name: too_soon.lines_for(one, lines) for one in newcomers})
        names = assign(people, lines, situation)
        if self.frame.minimum.skills:
            names = with_skills(names, self._skilled_lines(day, leave), people, lines, situation)
        for line, name in names.items():
            person = self.frame.people.named(name)
            self.on_line[line].append(Holder(person, Stint(line, range(day, self.workforce.served(person).stop))))

    def holders(self) -> list[tuple[Line, Holder]]:
        """All of them with their lines, in the roster's order."""
        return [(line, holder) for line in self.frame.roster.lines for holder in self.on_line[line.id]]

    def left_over(self) -> list[Person]:
        """Those who work here on some day to come of this period, and have no line."""
        return [person for person in self._unplaced() if self.workforce.serves_in_the_period(person)]
