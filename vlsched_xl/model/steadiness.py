"""How steady a repeating line is. Starts that lie within two hours of each other count as one shift."""

from collections.abc import Sequence
from itertools import takewhile

from .clock import DAY, HOUR, cyclic_runs
from .codes import OFF, is_duty, parse_duty

SPREAD = 2 * HOUR


def is_steady(codes: Sequence[str]) -> bool:
    """Whether all its starts lie within the spread, round the clock."""
    starts = {duty.start for code in set(codes) if (duty := parse_duty(code))}
    return not starts or any(all((start - first) % DAY <= SPREAD for start in starts) for first in starts)


def changes_within_a_run(codes: Sequence[str]) -> bool:
    """Whether it changes shift with no day off between."""
    runs = cyclic_runs({day for day, code in enumerate(codes) if code != OFF}, len(codes))
    return not all(is_steady([codes[day % len(codes)] for day in run]) for run in runs)


def changes_at(before: Sequence[str], after: Sequence[str]) -> bool:
    """Whether going straight from some days to others changes shift with no day off between."""
    ending, beginning = list(takewhile(is_duty, reversed(before))), list(takewhile(is_duty, after))
    return bool(ending and beginning) and not is_steady(ending + beginning)
