"""Values, counts and lists as messages show them."""

from collections.abc import Sequence

from .values import Value, text

_LONGEST_QUOTE = 40


def quoted(value: Value) -> str:
    shown = text(value)
    return f'"{shown[:_LONGEST_QUOTE]}…"' if len(shown) > _LONGEST_QUOTE else f'"{shown}"'


def counted(count: int, thing: str) -> str:
    """`1 guard`, `2 guards`."""
    return f"{count:,} {thing}" if count == 1 else f"{count:,} {thing}s"


def people(count: int) -> str:
    """`1 person`, `2 people`."""
    return f"{count:,} {'person' if count == 1 else 'people'}"


def more_people(count: int) -> str:
    """`1 more person`, `2 more people`."""
    return f"{count:,} more {'person' if count == 1 else 'people'}"


def from_to(numbers: Sequence[int]) -> str:
    """`3 to 5`, or `3` if they are all alike."""
    least, most = min(numbers, default=0), max(numbers, default=0)
    return f"{least} to {most}" if most > least else f"{least}"


def some_of(names: Sequence[str], most: int = 12) -> str:
    """A list for a message, cut short if it is long."""
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown


def penalty_gap_in_words(gap: float) -> str:
    """How near a roster by staff is proved to be to the best."""
    if gap >= 1:
        return "the best roster found, with no bound on how much better one could be"
    return f"the best roster found, whose penalties could be at most {max(gap, 0.001):.1%} lower"
