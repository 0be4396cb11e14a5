"""Names for new squads and IDs for new lines."""

from collections.abc import Container, Iterator
from itertools import count

from ...model.roster import guard_id, squad_name


def unused_squad_names(taken: Container[str]) -> Iterator[str]:
    """From A on."""
    return (name for name in map(squad_name, count()) if name not in taken)


def unused_line_ids(taken: Container[str]) -> Iterator[str]:
    """From the lowest on."""
    return (line_id for line_id in map(guard_id, count(1)) if line_id not in taken)
