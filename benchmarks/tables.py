"""Print the tables of docs/benchmark.md."""

import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from . import commands, cover, peer_counts, rings, scale, skills, solvers
from .measure import Rows, table


class Part(NamedTuple):
    title: str
    headings: str
    # Is given a folder for its files.
    rows: Callable[[Path], Rows]


PARTS = {
    "zone1": Part(
        "Zone 1",
        "Roster|Guards|Weekly cost|Gap|Steady|Change with no day off|Least spare|Train on Monday",
        commands.zone1_rows,
    ),
    "scale": Part(
        "Ten times the size", "Plan by|Site|People|Days|Short slots|Build, s|Again, s|Check, s|Peak MB", scale.rows
    ),
    "cover": Part("Cover in time", "Plan by|Time limit|Build, s|Check, s|Proposals|Search finished", cover.rows),
    "commands": Part("Whole commands on Zone 1", "Command|Goal, s|Median, s|Peak MB", commands.command_rows),
    "sites": Part(
        "Sites, with defaults", "Site|Guards|Tabs|Weekly cost|Lower bound|Gap|s|Peak MB|Formulas", commands.site_rows
    ),
    "patterns": Part(
        "Designed rotations in a build", "Shift, hours|People|Short slots|Build, s|Again, s|Peak MB", rings.rows
    ),
    "skills": Part("Skills", "Plan by|Skills|People|Short slots|Build, s|Peak MB|Formulas|One edit, ms", skills.rows),
    "counts": Part("Shift counts", "Program|Billable hours|Short slots|s", lambda _: peer_counts.rows()),
    "design": Part(
        "Shift design", "Starts|Billable hours|Proof|s|Plain program|Plain program, s", lambda _: solvers.design_rows()
    ),
    "roster": Part(
        "The roster",
        "Program|Weekly cost|Guards|s|Cost in 10× our time|Our cost reached, s",
        lambda _: solvers.roster_rows(),
    ),
}


def main(names: Sequence[str]) -> None:
    """Print these parts, or all."""
    if unknown := set(names) - set(PARTS):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from: {', '.join(PARTS)}, ward, rotation")
    with tempfile.TemporaryDirectory() as scratch:
        for part in (PARTS[name] for name in names or PARTS):
            table(part.title, part.headings.split("|"), part.rows(Path(scratch)))
