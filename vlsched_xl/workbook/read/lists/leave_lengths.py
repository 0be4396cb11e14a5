"""How long leave lasts, where that is given as an amount: `3`, `2 weeks` or `4 h`."""

import math
import re
from typing import NamedTuple

from ....model.clock import WEEK_DAYS
from ....model.errors import Unreadable
from ....model.spelling.amounts import number, within
from ....model.spelling.values import Value, folded, plain_number
from ....model.spelling.wording import quoted
from ....model.spelling.words import Words, word_set, words_in
from .. import vocabulary as v
from ..contents import is_count

LONGEST_IN_DAYS = 1_000
MONTHS = word_set("months monate meses mois")
_SHORTEST = 0.01
_LONGEST_DAY_IN_HOURS, _WHOLE_DAY_IN_HOURS = 12, 7
_UNITS = {"hours": v.HOURS, "days": v.DAYS | v.DAY | {"d", "j"}, "weeks": v.WEEK | {"w", "wk", "wks"}}
_LENGTH_IN_WORDS = re.compile(r"[a-z]+ (days|weeks?|months?)|(a )?fortnight")


class Length(NamedTuple):
    amount: float
    # Empty where neither the cell nor its heading gives one.
    unit: str

    @property
    def is_in_days(self) -> bool:
        return self.unit in ("days", "working days")

    @property
    def has_part_of_a_day(self) -> bool:
        if self.unit == "hours":
            return self.amount < _WHOLE_DAY_IN_HOURS
        return self.amount % 1 > 0


def length_of(value: Value, heading: Words) -> Length:
    """A unit in the cell beats one in its heading."""
    if match := re.fullmatch(r"([0-9.,]+) ?([a-z][a-z ()]*)", folded(value)):
        return Length(number(match[1]), _unit(frozenset(words_in(match[2]))))
    return Length(number(value), _unit(heading))


def _unit(words: Words) -> str:
    if words & (MONTHS | {"month"}):
        return "months"
    if words & (v.WORKING - {"work"}) or {"work", "days"} <= words:
        return "working days"
    return next((unit for unit, names in _UNITS.items() if words & names), "")


def days_away(value: Value, heading: Words) -> int:
    """In calendar days. A length that does not tell those is refused."""
    amount, unit = length_of(value, heading)
    within(value, amount, _SHORTEST, LONGEST_IN_DAYS)
    if unit in ("days", "weeks"):
        return math.ceil(amount * (WEEK_DAYS if unit == "weeks" else 1))
    if unit != "months" and amount <= (_LONGEST_DAY_IN_HOURS if unit == "hours" else 1):
        return 1
    cause = (
        f"{plain_number(amount)} {unit} do not tell"
        if unit
        else f"{quoted(value)} could be hours or days, so it does not tell"
    )
    raise Unreadable(f"{cause} on which day the leave ends", "Give its last day in a column To.")


def could_be_a_length(value: Value, heading: Words) -> bool:
    """One of more than a day, in a column that is not understood."""
    if _LENGTH_IN_WORDS.fullmatch(folded(value)):
        return True
    try:
        amount, unit = length_of(value, heading & MONTHS)
    except Unreadable:
        return False
    is_over_a_day = amount > 1 or unit in ("weeks", "months")
    return is_over_a_day and amount <= LONGEST_IN_DAYS and bool(unit or is_count(value))
