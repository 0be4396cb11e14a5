"""Decide who works which line, and from when to when. Names that were typed on the tabs stay where they are."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from ...model.edits.settle import Settled
from ...model.judge import Judge
from ...model.period import DateSpan
from ...model.person import Leave, People, Person
from ...model.requests import shares_of_the_day
from ...model.roster import Line
from ...model.row import Entry, Row, Stint, days_off
from ...model.schedule import Schedule
from ...model.settings import Settings
from ...model.skills import Licence
from ...model.spelling import some_of
from ...model.steadiness import changes_at
from .assign import Situation, assign, with_skills
from .skilled_lines import SkilledLines


@dataclass(frozen=True)
class Holder:
    """A person, and their days on a line."""

    person: Person
    stint: Stint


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
        self._traded_to = made.traded_to if made else {}
        self.settings = settings
        self.first_day = first_day
        self.period = frame.period
        self.prior = settled.schedule if settled else frame
        self.known_before = settled.known_before if settled else People()
        self.days_later = self.prior.period.day_of(frame.period.start)
        self.rows_before = {row.key: row for row in self.prior.rows if row.name}
        self.on_line: dict[str, list[Holder]] = {line.id: [] for line in frame.roster.lines}
        self.candidates = self._candidates()

    def place(self, situation: Situation, leave: Sequence[Leave], replanned: bool, fresh: bool) -> None:
        """Staff move only when the roster, the Staff sheet or the skills changed; those who join or leave never do."""
        is_called_for = replanned or _claims(self.frame.people) != _claims(self.known_before)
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
            for joiner in self._unplaced() if not self.made else ():
                if joiner.licences and self.served(joiner).start == day > self.first_day:
                    self._make_way_for(joiner, day)

    def _make_way_for(self, joiner: Person, day: int) -> None:
        """Someone without a skill gives up their line, if the joiner would man a skilled post on it."""
        on_offer = []
        for line in self.frame.roster.lines:
            last = self.on_line[line.id][-1] if self.on_line[line.id] else None
            if last and day in last.stint.days and not last.person.licences and not last.person.squad:
                on_offer.append(line)
        # Of equals, whoever has had their line least long.
        on_offer.sort(key=lambda line: -self.on_line[line.id][-1].stint.days.start)
        if helped := self.most_helped_by(joiner, on_offer):
            best = helped.id
            displaced = self.on_line[best].pop()
            if until_then := range(displaced.stint.days.start, day):
                self.on_line[best].append(Holder(displaced.person, Stint(best, until_then, stand_in=True)))
            self.on_line[best].append(Holder(joiner, Stint(best, self.served(joiner))))

    def most_helped_by(self, joiner: Person, lines: Sequence[Line]) -> Line | None:
        """The first of the lines on which they would man most of the skilled posts that are empty; if they man any."""
        if not joiner.licences or not self.frame.minimum.skills:
            return None
        skilled = self._skilled_lines(self.served(joiner).start)
        hours_empty = [skilled.hours_empty(skilled.margins + skilled.brought(joiner, line)) for line in lines]
        is_any_help = bool(lines) and min(hours_empty) < skilled.hours_empty(skilled.margins)
        return lines[hours_empty.index(min(hours_empty))] if is_any_help else None

    def _skilled_lines(self, day: int, leave: Sequence[Leave] = (), without: Collection[str] = ()) -> SkilledLines:
        lines = [line for line in self.frame.roster.lines if line.id not in without]
        placed = [(holder.person, line, holder.stint.days) for line in lines for holder in self.on_line[line.id]]
        return SkilledLines(self.frame, leave, day, placed)

    def movable(self) -> Movable:
        """Once all are placed: those who could trade lines for the sake of the skills."""
        held = {line: holders[0].person for line, holders in self.on_line.items() if self._may_move(holders)}
        lines = [line for line in self.frame.roster.lines if line.id in held or not self.on_line[line.id]]
        left_over = [person for person in self._unplaced() if self.first_day in self.served(person)]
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
        has_other_posts = self.days_later or self.frame.minimum.by_skill != self.prior.minimum.by_skill
        return bool(has_other_posts) or _licensed(self.frame.people) != _licensed(self.known_before)

    def served(self, person: Person) -> range:
        """Their days of service among those to be placed."""
        days = self.period.days_within(person.service)
        return range(max(days.start, self.first_day), days.stop)

    def holds_a_line(self, row: Row) -> bool:
        """Whether a row of the schedule before has someone on a line on any day to be placed."""
        if not row.name or not row.stint:
            return False
        return row.carries_on or row.stint.days.stop - self.days_later > self.first_day

    def _candidates(self) -> list[Person]:
        """Staff, and others who are on a line. Someone who was added by hand keeps to the duties typed for them."""
        people = self.frame.people
        others = [person for person in people.others if person.key in self.rows_before]
        others = [person for person in others if self.holds_a_line(self.rows_before[person.key])]
        return [person for person in (*people.staff, *others) if not self._works_by_hand(person)]

    def _works_by_hand(self, person: Person) -> bool:
        row = self.rows_before.get(person.key)
        if not row or row.stint:
            return False
        return any(entry.is_call_in for entry in row.entries[max(0, self.first_day + self.days_later) :])

    def _keep_holders(self) -> None:
        """Each keeps their line for as long as they serve, and until then nobody else has it."""
        in_turn = defaultdict(list)
        for row in self.prior.rows:
            if row.stint and row.stint.line in self.on_line and self.holds_a_line(row):
                in_turn[row.stint.line].append(Holder(self.frame.people.named(row.name), row.stint))
        for line, holders in in_turn.items():
            holders.sort(key=lambda holder: holder.stint.days.start)
            for holder, following in zip(holders, [*holders[1:], None], strict=True):
                days = self.served(holder.person)
                makes_way = holder.stint.stand_in and following is not None
                if following and makes_way:
                    days = range(days.start, min(days.stop, self.served(following.person).start))
                days = range(max(days.start, self._free_from(line)), days.stop)
                if days and self._may_begin(holder.person, days.start):
                    self.on_line[line].append(Holder(holder.person, Stint(line, days, stand_in=makes_way)))

    def _may_begin(self, person: Person, day: int) -> bool:
        served = self.served(person)
        return day in served and (not self.made or day == served.start)

    def _as_traded(self, person: Person) -> Person:
        return replace(person, squad=self._traded_to.get(person.key, person.squad))

    def _release_movable(self) -> dict[str, str]:
        """Take those who may move off their lines, and return these by name."""
        return {holders.pop().person.name: line for line, holders in self.on_line.items() if self._may_move(holders)}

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
        served = [self.served(person) for person in self.candidates]
        changes = {day for days in served if days for day in (days.start, days.stop)}
        return sorted({self.first_day} | {day for day in changes if day < self.period.days})

    def _unplaced(self) -> list[Person]:
        placed = {holder.person.key for holders in self.on_line.values() for holder in holders}
        return [person for person in self.candidates if person.key not in placed]

    def _fill_from(self, day: int, situation: Situation, leave: Sequence[Leave]) -> None:
        lines = [line for line in self.frame.roster.lines if self._free_from(line.id) <= day]
        people = [self._as_traded(person) for person in self._unplaced() if self._may_begin(person, day)]
        if not lines or not people:
            return
        newcomers = [person for person in people if person.name not in situation.held]
        too_soon = {person.name: self._too_soon(person, [line.id for line in lines], day) for person in newcomers}
        situation = replace(situation, too_soon=too_soon)
        names = assign(people, lines, situation)
        if self.frame.minimum.skills:
            names = with_skills(names, self._skilled_lines(day, leave), people, lines, situation)
        for line, name in names.items():
            person = self.frame.people.named(name)
            self.on_line[line].append(Holder(person, Stint(line, range(day, self.served(person).stop))))

    def _too_soon(self, person: Person, lines: Sequence[str], day: int) -> frozenset[str]:
        """The lines that would break a rule from `day` on, after what this person has worked."""
        row = self.rows_before.get(person.key)
        has_history = self.frame.history.known and person.key in self.frame.history.days
        if not has_history and not (row and self.first_day):
            return frozenset()
        past = list(days_off(day))
        for on, entry in enumerate(row.entries if row else (), -self.days_later):
            if 0 <= on < self.first_day:
                past[on] = entry
        judge = Judge(self.frame, self.settings)

        @cache
        def clashes(codes: tuple[str, ...]) -> bool:
            if self.frame.roster.steady_share is not None and changes_at([entry.cell for entry in past], codes):
                return True
            entries = (*past, *(Entry(code, code) for code in codes))
            trial = Row(id=row.id if row else "", squad="", name=person.name, entries=entries)
            return any(breach.day >= day for breach in judge.breaches(trial))

        days = range(day, self.period.days)
        return frozenset(line for line in lines if clashes(tuple(self.frame.line_code(line, on) for on in days)))

    def left_over(self) -> list[Person]:
        """Those who work here on some day to come of this period, and have no line."""
        return [person for person in self._unplaced() if self._serves_before(person, self.period.days)]

    def notices(self) -> Iterator[str]:
        """Where the people and the lines do not match."""
        if left_over := [person.name for person in self.left_over()]:
            yield f"Left over, with no line: {', '.join(left_over)}."

        placed = [(holder.person, line.squad) for line in self.frame.roster.lines for holder in self.on_line[line.id]]
        elsewhere = [person for person, squad in placed if person.squad not in ("", squad)]
        if astray := [person.name for person in elsewhere if person.key not in self._traded_to]:
            yield f"Not in the squad that Staff names, as it is full or does not exist: {some_of(astray)}."
        if traded := [person.name for person in elsewhere if person.key in self._traded_to]:
            yield f"Traded into another team than Staff names: {some_of(traded)}. Change their Squad there too."

        against_their_wish = list(self._against_their_wish())
        overruled = [person for person, squad in against_their_wish if person.squad == squad]
        if overruled:
            names = [f"{person.name} ({person.prefers}, squad {person.squad})" for person in overruled]
            yield f"The Squad that Staff names goes before what they prefer: {some_of(names)}."
        moved = [person for person, _ in against_their_wish if person not in overruled and self._had_their_wish(person)]
        if moved:
            names = [f"{person.name} ({person.prefers})" for person in moved]
            yield f"No longer at the time of day that they prefer; trade names to mend it: {some_of(names)}."

        by_hand = [person.name for person in self.frame.people.staff if self._works_by_hand(person)]
        if by_hand and not all(self.on_line.values()):
            yield f"These take no open line until the duties typed for them are past or cleared: {some_of(by_hand)}."

        supervised = {squad for person, squad in placed if person.supervisor}
        without = [squad for squad in self.frame.roster.squads() if squad not in supervised]
        if without and any(person.supervisor for person in self.candidates):
            yield f"There are too few supervisors; these squads have none: {some_of(without)}."

    def _against_their_wish(self) -> Iterator[tuple[Person, str]]:
        """Those on a line that is mostly at another time of day than they prefer, with its squad."""
        for line in self.frame.roster.lines:
            for person in (holder.person for holder in self.on_line[line.id]):
                if person.prefers and not _suits(line.codes, person):
                    yield person, line.squad

    def _had_their_wish(self, person: Person) -> bool:
        row = self.rows_before.get(person.key)
        lines = (line for line in self.prior.roster.lines if row and row.stint and line.id == row.stint.line)
        return any(_suits(line.codes, person) for line in lines)

    def _serves_before(self, person: Person, day: int) -> bool:
        days = self.served(person)
        return bool(days) and days.start < day


def _suits(codes: Sequence[str], person: Person) -> bool:
    return shares_of_the_day(codes).get(person.prefers, 0) >= 1 / 2


def _claims(people: People) -> dict[str, tuple[bool, str]]:
    """What people are moved between lines for."""
    return {person.key: (person.supervisor, person.squad) for person in people.staff}


def _licensed(people: People) -> set[tuple[str, tuple[Licence, ...], DateSpan]]:
    return {(person.key, person.licences, person.service) for person in people.staff if person.licences}
