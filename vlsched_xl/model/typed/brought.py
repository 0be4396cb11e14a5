"""What a build took from the sheet Roster, by which the next tells the changes there from those on the tabs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from ..demand import Demand
from ..period import DateSpan
from ..shift_codes import ShiftCodes


class FormerCodes(NamedTuple):
    """What the site's codes meant on the days before a date."""

    before: date
    codes: ShiftCodes


@dataclass(frozen=True, kw_only=True)
class Brought:
    # None where no day of the period is the Roster's.
    dates: DateSpan | None = None
    # The codes on those dates, by the key of a name. Lines without one are numbered.
    codes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Whether the days before the period are the Roster's too, and not those of an earlier schedule.
    with_history: bool = False
    # Minimums that a build inferred. They stay, or a duty that is taken off the Roster would take its minimum along.
    inferred: Demand | None = None
    # For each time that a code was redefined, the earliest first.
    former_codes: tuple[FormerCodes, ...] = ()

    def with_codes_changed(self, was: ShiftCodes, now: ShiftCodes, open_from: date, *, is_set: bool) -> "Brought":
        """Days before `open_from` keep their meanings. Only where it `is_set` does it take an earlier change back."""
        former = [
            FormerCodes(min(before, open_from) if is_set else before, codes) for before, codes in self.former_codes
        ]
        if any(now.meanings.get(code, meaning) != meaning for code, meaning in was.meanings.items()):
            former.append(FormerCodes(max([open_from, *(entry.before for entry in former)]), was))
        first_of_each_date = {entry.before: entry for entry in reversed(former)}
        return replace(self, former_codes=tuple(first_of_each_date[on] for on in sorted(first_of_each_date)))
