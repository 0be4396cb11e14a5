"""Everything that the scheduler asks for, read and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from .calls import Calls
from .codes import Duty
from .demand import Demand, Post
from .pattern import Pattern
from .period import ONE_DAY, Period
from .person import Leave, Person
from .settings import BY_SQUADS, Settings
from .shift_codes import NO_CODES, ShiftCodes
from .shifts import Scheme, baseline
from .sickness import SickRecord
from .spelling.values import name_key
from .typed.roster import TypedRoster


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    period: Period
    today: date
    # Requirements with the agents for Calls, from the period's anchor, on a grid that fits every post and shift.
    requirements: Demand
    # A post that closes on some dates is here once for each stretch in which it is open.
    posts: tuple[Post, ...] = ()
    posts_as_listed: tuple[Post, ...] = ()
    closed_dates: frozenset[date] = frozenset()
    calls: Calls | None = None
    schemes: tuple[Scheme, ...] = ()
    staff: tuple[Person, ...] = ()
    leave: tuple[Leave, ...] = ()
    sick_history: tuple[SickRecord, ...] = ()
    # By the name of their scheme.
    codes: Mapping[str, ShiftCodes] = field(default_factory=dict)
    # What the setting Plan by comes to.
    plan_by: str = BY_SQUADS
    # What the setting Pattern comes to, unless the rotation is to be designed.
    pattern: Pattern | None = None
    # The sheet Roster, whose absences are among `leave`.
    typed: TypedRoster | None = None
    # What must be said of minimums that were inferred from it, and those that this reading inferred.
    on_inferred: tuple[str, ...] = ()
    inferred: Demand | None = None

    def codes_for(self, scheme: Scheme) -> ShiftCodes:
        """A scheme of ours borrows the codes of the site's own shifts that it has too."""
        if scheme.name in self.codes:
            return self.codes[scheme.name]
        duties = {Duty(shift.start, shift.length) for shift in scheme.shifts}
        for own in self.codes.values():
            shared = tuple(named for named in own.named if named.duty in duties)
            if shared or own.words:
                return ShiftCodes(shared, own.words)
        return NO_CODES

    @property
    def scheme_at_hand(self) -> Scheme:
        """Where none is chosen by its price: the one that is named, or else the first."""
        named = [scheme for scheme in self.schemes if name_key(scheme.name) == name_key(self.settings.scheme)]
        on_offer = named or self.schemes
        return on_offer[0] if on_offer else baseline(self.settings.baseline_starts)

    @property
    def cautions(self) -> tuple[str, ...]:
        """On the minimums, where they may not be what the site needs."""
        return *self.on_inferred, *(self.calls.cautions if self.calls else ())

    @property
    def pattern_start(self) -> date:
        return self.settings.pattern_start or self.period.start

    @property
    def open_from(self) -> date:
        """Earlier days count as past: their plans, their people and their minimum stay as they were."""
        return self.settings.replan_from or self.today

    @property
    def posts_in_period(self) -> list[Post]:
        """Those open on any of its days, or on the night before."""
        return [post for post in self.posts if post.dates.overlaps(self.period.start - ONE_DAY, self.period.last)]
