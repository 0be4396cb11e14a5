"""What a person has had, in one period or over several."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Tally:
    # Minutes. A casual has neither, as they owe nothing and are owed nothing.
    due: int = 0
    balance: int = 0
    worked: int = 0
    nights: int = 0
    weekends: int = 0
    holidays: int = 0
    # Days asked for, and those granted.
    wishes: int = 0
    wishes_met: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(**{name: own + getattr(other, name) for name, own in vars(self).items()})
