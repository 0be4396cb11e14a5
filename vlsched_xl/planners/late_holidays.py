"""What is said where a change of Holidays has come too late for some guards, and so holds for none."""

from collections.abc import Iterator, Sequence
from datetime import date

from ..model.clock import day_label


def on_a_fortnight(first: date, holidays: Sequence[date], *, due: int, given: int) -> Iterator[str]:
    """Its holidays would replace `due` training days, and do replace `given`."""
    if given < due:
        in_vain = holidays[given:]
        dates = ", ".join(map(day_label, in_vain))
        subject = f"The holidays on {dates} replace" if len(in_vain) > 1 else f"The holiday on {dates} replaces"
        yield (
            f"{subject} nobody's training, as some guards have had that fortnight's "
            "already. To give the others the day off, type HOL over their TRG."
        )
    elif given > due:
        yield f"HOL stays in the fortnight from {day_label(first)}, as some guards have had theirs."
