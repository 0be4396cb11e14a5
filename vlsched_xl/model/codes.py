"""The codes in a squad tab's day cells. The live formulas accept exactly the spellings listed here."""

from dataclasses import dataclass
from functools import lru_cache

from .clock import DAY, HOUR, QUARTER, hhmm, hours
from .shifts import STANDARD_LENGTH
from .spelling.values import PLAIN_DASHES

OFF, TRAINING, HOLIDAY, SICK, LEAVE = WORDS = ("OFF", "TRG", "HOL", "SICK", "LEAVE")
IGNORED_CHARACTERS = (" ", "\u00a0", ":")
# Together these keep every duty within two calendar days.
LONGEST_SHIFT = 16 * HOUR
LONGEST_HOLD = 8 * HOUR

# Entry i spells i quarter hours.
TIME_SPELLINGS = [
    (hhmm(minute), hhmm(minute)[1:]) if minute < 10 * HOUR else (hhmm(minute),) for minute in range(0, DAY, QUARTER)
] + [("2400",)]
HOLD_SPELLINGS = [(hours(m), hours(m).replace(".", ",")) for m in range(0, LONGEST_HOLD + 1, QUARTER)]

TIMES = {spelt: index * QUARTER for index, names in enumerate(TIME_SPELLINGS) for spelt in names}
_HOLDS = {spelt: index * QUARTER for index, names in enumerate(HOLD_SPELLINGS) for spelt in names}


@dataclass(frozen=True, order=True)
class Duty:
    """A spell on post, in minutes from midnight of the day that it starts."""

    start: int
    length: int = STANDARD_LENGTH
    hold: int = 0

    @property
    def end(self) -> int:
        return self.start + self.length + self.hold

    @property
    def code(self) -> str:
        until = "" if self.length == STANDARD_LENGTH else f"-{hhmm(self.start + self.length)}"
        return hhmm(self.start) + until + (f"+{hours(self.hold)}" if self.hold else "")

    def held(self, minutes: int) -> "Duty":
        """The same shift with this hold-over."""
        return Duty(self.start, self.length, minutes)


def tidy(typed: str) -> str:
    """Upper case, with plain dashes, and without the characters that make no difference."""
    for character in IGNORED_CHARACTERS:
        typed = typed.replace(character, "")
    return typed.translate(PLAIN_DASHES).upper()


@lru_cache(maxsize=4096)
def parse_duty(typed: str) -> Duty | None:
    """The shift that a code stands for; None for any other word."""
    body, plus, extra = tidy(typed).partition("+")
    first, dash, last = body.partition("-")
    if first not in TIMES or TIMES[first] == DAY:
        return None
    if (dash and last not in TIMES) or (plus and extra not in _HOLDS):
        return None
    length = (TIMES[last] - TIMES[first]) % DAY if dash else STANDARD_LENGTH
    if not 0 < length <= LONGEST_SHIFT:
        return None
    return Duty(TIMES[first], length, _HOLDS.get(extra, 0))


def canonical(typed: str) -> str:
    """The standard spelling of a known code; anything else as it was typed."""
    duty = parse_duty(typed)
    if duty:
        return duty.code
    return tidy(typed) if tidy(typed) in WORDS else typed


def is_known(typed: str) -> bool:
    """A shift, or one of our words."""
    return parse_duty(typed) is not None or tidy(typed) in WORDS


def is_duty(code: str) -> bool:
    """A shift or a training day."""
    return code == TRAINING or parse_duty(code) is not None


def is_absence(code: str) -> bool:
    """Sickness, leave, or any word of the scheduler's own, such as JURY."""
    return code in (SICK, LEAVE) or (bool(code.strip()) and not is_known(code))
