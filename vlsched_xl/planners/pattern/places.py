"""Give a rotation its lines: one for each person on Staff, or else as many as the minimum and the allowance need."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...model.edits.settle import Settled
from ...model.inputs import Inputs
from ...model.person import Person
from ...model.roster import Line, squad_order
from ...model.schedule import Schedule
from ..lines.placement import MadeToMeasure, Placement
from ..lines.situation import Situation
from ..lines.workforce import Workforce
from .earlier_lines import EarlierLines
from .sizes import Sizes, TeamSizes
from .tabs import grouping_tabs


@dataclass(frozen=True, kw_only=True)
class Change:
    """What has happened since the schedule before."""

    # The lines' days are not what they were.
    has_other_days: bool
    # Nobody is held to the team that they had.
    starts_afresh: bool
    has_other_minimum: bool


class Places:
    """`frame` has the rotation, but no lines yet. People keep their teams."""

    def __init__(
        self, frame: Schedule, settled: Settled | None, inputs: Inputs, first_day: int, sizes: TeamSizes
    ) -> None:
        self.frame = frame
        self.settled = settled
        self.inputs = inputs
        self.first_day = first_day
        self.sizes = sizes
        self.rotation = sizes.rotation
        self._teams = {team.name: team for team in self.rotation.teams}
        self._lines: dict[str, Line] = {}
        self._taken_from: dict[str, int] = {}
        self._traded_to: dict[str, str] = {}

        self._workforce = workforce = Workforce(frame, settled, first_day)
        self._serving = [person for person in workforce.candidates if workforce.served(person)]
        self._earlier = EarlierLines(workforce)

    def placed(self, change: Change) -> Placement:
        """With everyone on a line. Its frame has those lines."""
        if not change.starts_afresh:
            self._keep_lines(change)
        on_kept_lines = {key for key, line in self._earlier.of.items() if line.id in self._lines}
        here_now = [person for person in self._serving if self.first_day in self._workforce.served(person)]
        newcomers = [person for person in here_now if person.key not in on_kept_lines]
        if self.frame.is_named:
            self._make_room_for(newcomers)
        elif change.starts_afresh or change.has_other_minimum:
            self._add_the_fewest(newcomers)

        seen_to = on_kept_lines | {person.key for person in here_now}
        placement = self._placed(change)
        while joiners := self._next_joiners(placement, seen_to):
            seen_to |= {person.key for person in self._add_lines_among(placement, joiners)}
            placement = self._placed(change)
        return self._with_a_line_for_each_team(placement)

    def _make_room_for(self, newcomers: Sequence[Person]) -> None:
        without_room = self._beyond_the_open_lines(newcomers)
        if self._lines:
            # Where someone with a skill is missed shows only once the others are placed.
            without_room = [person for person in without_room if not _goes_by_skill(person)]
        self._add_lines_for(without_room, self.first_day, now=self._head_count(self.first_day))

    def _placement(self) -> Placement:
        lines = sorted(self._lines.values(), key=lambda line: (squad_order(line.squad), squad_order(line.id)))
        frame = replace(self.frame, roster=replace(self.frame.roster, lines=tuple(lines)))
        made = MadeToMeasure(taken_from=self._taken_from, traded_to=self._traded_to)
        return Placement(frame, self.settled, self.inputs.settings, self.first_day, made)

    def _placed(self, change: Change) -> Placement:
        placement = self._placement()
        lacking = self.sizes.more_for(self.sizes.minimum, self._head_count(self.frame.period.days - 1))
        missed = {line.codes for line in self._lines.values() if lacking[line.team]}
        # Wages are no reason to put anyone anywhere; but of the open lines, those that are missed are taken first.
        situation = Situation(wage=lambda person: 1.0, line_cost=lambda codes: float(codes not in missed))
        # On a new ring no week is anybody's own, so each can take one that follows legally on the days worked.
        is_a_new_ring = change.starts_afresh and not self.rotation.has_true_teams
        is_replanned = change.has_other_days or change.starts_afresh
        placement.place(situation, self.inputs.leave, replanned=is_replanned, fresh=is_a_new_ring)
        return placement

    def _put(self, line_id: str, team: str, tab: str) -> None:
        codes = self.rotation.cycle_from(self._teams[team], self.frame.period.cycle_start)
        self._lines[line_id] = Line(line_id, tab, codes, team)

    def _named_tab(self, person: Person) -> str:
        """The Squad on Staff, if there can be such a tab."""
        return person.squad if person.squad in self._teams or not self.rotation.has_true_teams else ""

    def _is_astray(self, person: Person, line: Line) -> bool:
        """Whether Staff names another tab for them than this line's."""
        return self._named_tab(person) not in ("", line.squad)

    def _keep_lines(self, change: Change) -> None:
        """A leaver's line stays open for the rest of a period that is under way, and is then dropped."""
        kept = []
        for person in self._serving:
            if line := self._line_kept_by(person):
                kept.append(line)
                if self._is_astray(person, line):
                    self._traded_to[person.key] = line.squad
        keeps_nobodys = self.first_day > 0 if self.frame.is_named else not change.has_other_minimum
        if keeps_nobodys:
            kept += self._earlier.nobodys
        for line in kept:
            self._put(line.id, line.team, line.squad)

    def _beyond_the_open_lines(self, people: Sequence[Person]) -> list[Person]:
        """Those for whom none is left."""
        room = Counter(line.squad for line in self._earlier.nobodys if line.id in self._lines)
        left = []
        for person in sorted(people, key=lambda person: not self._named_tab(person)):
            tab = self._named_tab(person) or next(room.elements(), "")
            if room[tab]:
                room[tab] -= 1
            else:
                left.append(person)
        return left

    def _line_kept_by(self, person: Person) -> Line | None:
        """A new Squad on Staff moves someone. Names that were traded on the tabs stay traded."""
        line = self._earlier.of.get(person.key)
        has_new_squad = self._named_tab(person) not in ("", self._workforce.known_before.named(person.name).squad)
        if not line or not has_new_squad or person.squad == line.squad:
            return line
        return None if self.rotation.has_true_teams else replace(line, squad=person.squad)

    def _head_count(self, day: int) -> Sizes:
        """The lines that are new, and those that still have someone on that day."""
        staying = (person for person in self._serving if self._workforce.served(person).stop > day)
        held = {self._earlier.of[person.key].id for person in staying if person.key in self._earlier.of}
        return Counter(line.team for line in self._lines.values() if line.id in held or line.id in self._taken_from)

    def _add_lines_for(self, people: Sequence[Person], day: int, now: Sizes) -> None:
        has_true_teams = self.rotation.has_true_teams
        named = Counter(tab for person in people if (tab := self._named_tab(person)) and has_true_teams)
        self._add(self.sizes.with_more(now + named, len(people) - named.total()) - now, people, day)

    def _add_lines_among(self, placement: Placement, joiners: Sequence[Person]) -> Sequence[Person]:
        """For one who would man an empty skilled post, or else for all. Returns those who got one."""
        day, lines = self._workforce.served(joiners[0]).start, placement.frame.roster.lines
        for person in filter(_goes_by_skill, joiners):
            if helped := placement.most_helped_by(person, lines):
                self._add(Counter([helped.team]), [person], day)
                return [person]
        self._add_lines_for(joiners, day, now=_manned(placement, day, without=joiners))
        return joiners

    def _add_the_fewest(self, people: Sequence[Person]) -> None:
        """Names that were typed on the tabs all keep a place."""
        now = self._head_count(self.first_day)
        sizes = self.sizes.fewest(at_least=now)
        available = self.inputs.settings.guards_available
        if available and sizes.total() > available:
            sizes = self.sizes.with_more(now, available - now.total())
        if (lacking := len(people) - (sizes - now).total()) > 0:
            sizes = self.sizes.with_more(sizes, lacking)
        self._add(sizes - now, people, self.first_day)

    def _add(self, more: Sizes, people: Sequence[Person], day: int) -> None:
        """So many new lines in each team. Those of these people who had a line hand on its ID."""
        teams = [name for name in self._teams for _ in range(more[name])]
        tabs = teams if self.rotation.has_true_teams else grouping_tabs(self._lines.values(), people, len(teams))
        theirs = {}
        for person in people:
            if line := self._earlier.of.get(person.key):
                theirs[line.id] = self._named_tab(person) or line.squad
        ids = self._earlier.ids_for(tabs, theirs, in_use=self._lines)
        for line_id, team, tab in zip(ids, teams, tabs, strict=True):
            self._put(line_id, team, tab)
            self._taken_from[line_id] = day

    def _next_joiners(self, placement: Placement, seen_to: set[str]) -> list[Person]:
        """The first to come of those for whom no leaver's line will do."""
        waiting = placement.left_over()
        for line, holder in placement.holders():
            if holder.person.key not in seen_to and self._is_astray(holder.person, line):
                waiting.append(holder.person)
        first = min((self._workforce.served(person).start for person in waiting), default=None)
        return [person for person in waiting if self._workforce.served(person).start == first]

    def _with_a_line_for_each_team(self, placement: Placement) -> Placement:
        """A team with nobody in it keeps its tab, with one open line. So does each week of a ring that has nobody."""
        manned = {line.team for line in self._lines.values()}
        empty = Counter(name for name in self._teams if name not in manned)
        if not empty or (manned and not self.rotation.has_true_teams):
            return placement
        self._add(empty, people=(), day=self.first_day)
        with_open_lines = self._placement()
        with_open_lines.on_line |= placement.on_line
        return with_open_lines


def _goes_by_skill(person: Person) -> bool:
    return bool(person.licences) and not person.squad


def _manned(placement: Placement, day: int, without: Sequence[Person]) -> Sizes:
    holders = placement.holders()
    return Counter(line.team for line, holder in holders if day in holder.stint.days and holder.person not in without)
