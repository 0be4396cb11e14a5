"""A rotation on the calendar: sequences of days that teams work in turn, for ever."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

from .clock import WEEK_DAYS, span
from .codes import OFF, parse_duty
from .named_patterns import DAY_OFF_SIGN
from .pattern_shifts import letters_for
from .shift_codes import ShiftCodes
from .spelling.wording import counted

Codes = tuple[str, ...]


def turned(codes: Codes, days: int) -> Codes:
    """The same cycle, begun `days` later."""
    turn = days % len(codes)
    return codes[turn:] + codes[:turn]


@dataclass(frozen=True)
class Team:
    # A letter. In a ring with a week for each person, the number of the week on which they begin.
    name: str
    # Which sequence it works, and how many days into it the team is when the rotation begins.
    sequence: int
    offset: int


@dataclass(frozen=True, kw_only=True)
class RingDesign:
    """What a designed rotation was made for, and what is proved of it."""

    # Those on Staff; 0 where it was to have the fewest.
    staff: int
    team_size: int
    # No ring has fewer weeks, and none with these weeks and hours has more weekends off.
    fewest_weeks: int
    most_weekends_off: int


@dataclass(frozen=True, kw_only=True)
class Rotation:
    name: str
    sequences: tuple[Codes, ...]
    # What the sequences are written with.
    letters: ShiftCodes
    teams: tuple[Team, ...]
    begins: date
    # None for a pattern that was given.
    design: RingDesign | None = None

    @property
    def days(self) -> int:
        """In its cycle."""
        return len(self.sequences[0])

    @property
    def has_true_teams(self) -> bool:
        """Otherwise each person has their own week of a ring."""
        return self.teams[0].name.isalpha()

    def place_of(self, team: Team, on: date) -> int:
        """How many days into its sequence a team is on a date."""
        return ((on - self.begins).days + team.offset) % self.days

    def code_on(self, team: Team, on: date) -> str:
        """A team's duty or day off."""
        return self.sequences[team.sequence][self.place_of(team, on)]

    def cycle_from(self, team: Team, on: date) -> Codes:
        """A team's whole cycle."""
        return turned(self.sequences[team.sequence], self.place_of(team, on))

    def weeks_of(self, team: Team, first_weekday: int) -> Codes:
        """A team's days in whole weeks, until they repeat. Teams that are some weeks apart get the same."""
        first = self.begins + timedelta((first_weekday - self.begins.weekday()) % WEEK_DAYS)
        place = self.place_of(team, first) % math.gcd(self.days, WEEK_DAYS)
        return turned(self.sequences[team.sequence], place) * (math.lcm(self.days, WEEK_DAYS) // self.days)

    def with_letters_from(self, codes: ShiftCodes) -> "Rotation":
        """For a ring, which was never typed with any."""
        duties = filter(None, map(parse_duty, {code for sequence in self.sequences for code in sequence}))
        return replace(self, letters=letters_for(duties, codes))

    def letter(self, code: str) -> str:
        """A day as a sequence shows it."""
        return DAY_OFF_SIGN if code == OFF else self.letters.shown(code)

    @property
    def written(self) -> str:
        """Its sequences as they could be typed."""
        words = [[self.letter(code) for code in sequence] for sequence in self.sequences]
        between = "" if all(len(word) == 1 for sequence in words for word in sequence) else " "
        return "; ".join(between.join(sequence) for sequence in words)

    @property
    def in_brief(self) -> str:
        """A ring is too long to write out."""
        return f"a ring of {counted(self.days // WEEK_DAYS, 'week')}" if self.design else self.written

    @property
    def title(self) -> str:
        """Its name with its sequence."""
        return f"{self.name} ({self.in_brief})"

    @property
    def legend(self) -> str:
        """`D 06:00–18:00, N 18:00–06:00`."""
        return ", ".join(f"{letter} {span(duty.start, duty.end)}" for letter, duty in self.letters.named)
