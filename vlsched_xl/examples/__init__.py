"""The rows of the samples, by sheet."""

import csv
from collections.abc import Callable
from importlib.resources import files

from ..model.spelling.values import Value
from .dispatch import dispatch
from .harbour import harbour
from .rows import Tables
from .ward import ward


def zone1() -> Tables:
    """A real guard force, with five schemes that each add to the three usual shifts."""
    heading, *rows = csv.reader(files(__name__).joinpath("zone1.csv").read_text(encoding="utf-8").splitlines())
    extra: dict[str, list[tuple[str, int]]] = {
        "A": [],
        "B": [("10:00", 8)],
        "C": [("04:00", 8), ("12:00", 8)],
        "D": [("06:00", 10)],
        "E": [("06:00", 12)],
    }
    shifts: list[list[Value]] = []
    for scheme, added in extra.items():
        shifts += [[scheme, start, 8, "Daily"] for start in ("06:00", "14:00", "22:00")]
        shifts += [[scheme, start, hours, "Mon-Fri"] for start, hours in added]
    minimums: list[list[Value]] = [[time, *map(int, people)] for time, *people in rows]
    return {
        "Requirements": [list(heading), *minimums],
        "Shifts": shifts,
        "Settings": [["Site", "Zone 1"], ["Currency", "$"], ["Scheme in use", "B"]],
    }


EXAMPLES: dict[str, Callable[[], Tables]] = {"zone1": zone1, "harbour": harbour, "ward": ward, "dispatch": dispatch}
