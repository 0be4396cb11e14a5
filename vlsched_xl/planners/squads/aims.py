"""What a roster must achieve."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Self

from ...model.clock import DAY
from ...model.demand import Demand
from ...model.pay import Tariff
from ...model.period import CYCLE_DAYS
from ...model.roster import headcount
from ...model.settings import Settings
from ...model.shifts import Scheme
from .tuning import Tuning

# One build makes dozens of specs under the same settings.
_tariff = lru_cache(maxsize=8)(Tariff)


class SquadSizes(NamedTuple):
    low: int
    high: int

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def nearest(self, size: float) -> float:
        """The allowed size that is nearest to this one."""
        return min(max(size, self.low), self.high)


@dataclass(frozen=True)
class Aims:
    minimum: Demand
    target: Demand
    scheme: Scheme
    settings: Settings
    # The minimum with the allowance that must be held without hold-overs.
    reserve: Demand | None = None
    # Set in a hiring freeze: the roster has exactly this many guards, and may fall short.
    force: int | None = None
    # Whether a line may make up its hours from shifts of different lengths.
    mixed: bool = True
    # How many people Staff puts in each squad, from A to the last that it names.
    named_sizes: tuple[int, ...] = ()
    tuning: Tuning = field(default_factory=Tuning)

    def with_settings(self, **values: Any) -> Self:
        """The same problem under other settings."""
        return replace(self, settings=replace(self.settings, **values))

    def frozen(self) -> Self:
        """The same problem in a hiring freeze, with exactly the guards that are available."""
        return replace(self, force=self.settings.guards_available)

    def unlimited(self) -> Self:
        """The same problem with any number of guards available."""
        return self.with_settings(guards_available=None)

    @cached_property
    def tariff(self) -> Tariff:
        return _tariff(self.settings, self.minimum.first_weekday)

    @cached_property
    def squad_sizes(self) -> SquadSizes:
        settings, usual = self.settings, SquadSizes(*self.tuning.usual_sizes)
        high = settings.squad_max or max(usual.high, settings.squad_min or 0)
        # Under a low maximum, sizes need some room to vary.
        low = settings.squad_min or max(1, min(usual.low, high - 2))
        return SquadSizes(low, high)

    @property
    def must_have_squads(self) -> bool:
        """Whether the settings ask for true squads of some least size."""
        return (self.settings.squad_min or 0) > 1

    @property
    def steady_share(self) -> float | None:
        """None where lines need not be steady. A scheme of very many shifts is so only once it has been thinned out."""
        return self.settings.steady_share if len(self.scheme.shifts) <= self.tuning.most_steady_shifts else None

    @property
    def in_the_cells(self) -> Demand:
        """What the cells must hold, hold-overs included."""
        return self.reserve if self.reserve and not self.force else self.minimum

    @cached_property
    def held_by_shifts(self) -> Demand | None:
        """The reserve where it is above the minimum and a shift reaches, and 0 elsewhere. A freeze spends it."""
        if not self.reserve or self.force:
            return None
        slots = zip(self.reserve.people, self.minimum.people, self._shifts_in_each_slot(), strict=True)
        people = tuple(reserve if reserve > minimum and shifts else 0 for reserve, minimum, shifts in slots)
        return replace(self.reserve, people=people) if any(people) else None

    def _shifts_in_each_slot(self) -> list[int]:
        spells = []
        for day in range(CYCLE_DAYS):
            for shift in self.scheme.shifts:
                if self.minimum.weekday(day) in shift.weekdays:
                    spells.append((day * DAY + shift.start, day * DAY + shift.end, 1))
        return headcount(self.minimum, spells)
