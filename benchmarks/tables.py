"""Print the tables of docs/benchmark.md."""

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.steadiness import changes_within_a_run
from vlsched_xl.optimize.design import design
from vlsched_xl.optimize.solver import Deadline
from vlsched_xl.pipeline.sources import open_file
from vlsched_xl.planners.squads.problem import RosterProblem
from vlsched_xl.planners.squads.spec import RosterSpec

from . import patterns, peer_counts, skills
from .measure import Run, formulas_in, run, table, write_curve, zone1
from .peer_counts import MINIMUM, SCHEME_C
from .plain_design import solve_plainly
from .shapes import SHAPES

Rows = Iterator[tuple[object, ...]]
REPEATS, PEER_SECONDS = 5, 60


def _commands(folder: Path) -> Rows:
    source, built = folder / "zone1.xlsx", folder / "zone1-schedule.xlsx"
    run("new", source, "--example", "zone1")

    def first_build(*options: str) -> Run:
        built.unlink(missing_ok=True)
        return run("build", source, *options)

    commands: list[tuple[str, float, Callable[[], Run]]] = [
        ("build, scheme C", 4, lambda: first_build("--set", "Scheme=C")),
        ("build, defaults", 15, first_build),
        ("unchanged rebuild", 3, lambda: run("build", built)),
        ("check", 2, lambda: run("check", built)),
        ("--help", 0.3, lambda: run("--help")),
    ]
    for label, goal, command in commands:
        middle = sorted((command() for _ in range(REPEATS)), key=lambda done: done.seconds)[REPEATS // 2]
        yield label, goal, f"{middle.seconds:.2f}", round(middle.megabytes)


def _zone1(folder: Path) -> Rows:
    source = folder / "sample.xlsx"
    run("new", source, "--example", "zone1")
    plain = ["Steady shifts=none", "Reserve=none"]
    cases = {
        "Scheme C, Leave allowance 8%": ["Scheme=C", "Leave allowance=8%"],
        "Scheme C": ["Scheme=C"],
        "Defaults": [],
        "Scheme C, both settings none": ["Scheme=C", *plain],
        "Defaults, both settings none": plain,
    }
    for number, (label, values) in enumerate(cases.items()):
        options = [word for value in values for word in ("--set", value)]
        found = run("build", source, "-o", folder / f"zone1-{number}.xlsx", *options, "--json").result
        stored = open_file(Path(found["output"])).stored
        assert stored
        roster = stored.schedule.roster
        abrupt = sum(changes_within_a_run(line.codes) for line in roster.lines)
        spare = min(people - need for people, need in zip(roster.on_post(MINIMUM), MINIMUM.people, strict=True))
        costs = f"{found['weekly_cost_hours']:.1f}", f"{found['gap']:.2%}"
        yield label, found["guards"], *costs, roster.steady_guards(), abrupt, spare, roster.monday_training(0)


def _sites(folder: Path) -> Rows:
    for number, (name, curve) in enumerate({"Zone 1": zone1(), "Zone 1 ×10": zone1(10), **SHAPES}.items()):
        done = run("build", write_curve(folder / f"site{number}.csv", curve), "--json")
        found = done.result
        formulas = formulas_in(found["output"])
        costs = f"{found['weekly_cost_hours']:.1f}", f"{found['lower_bound']:.1f}", f"{found['gap']:.2%}"
        yield name, found["guards"], found["squads"], *costs, f"{done.seconds:.1f}", round(done.megabytes), formulas


def _designs(_: Path) -> Rows:
    cases = {f"best {starts}": Settings(max_starts=starts) for starts in (3, 5, 6)}
    for label, settings in (cases | {"5, keeping the baseline": Settings(keep_starts=(360, 840, 1320))}).items():
        began = time.perf_counter()
        ours = design(MINIMUM, Tariff(settings, 0), Deadline(60))
        seconds = time.perf_counter() - began
        hours, proved, plain = solve_plainly(MINIMUM, Tariff(settings, 0), PEER_SECONDS)
        theirs = f"{hours:.1f}" + " (not proved)" * (not proved)
        yield label, f"{ours.billable:.1f}", ours.proof, f"{seconds:.1f}", theirs, f"{plain:.1f}"


def _rosters(_: Path) -> Rows:
    began = time.perf_counter()
    target = MINIMUM.with_allowance([0.185] * len(MINIMUM.people))
    spec = RosterSpec(MINIMUM, target, SCHEME_C, Settings(steady_share=None))
    roster = RosterProblem(spec).solve(Deadline(60))
    assert roster
    seconds, cost = time.perf_counter() - began, roster.weekly_cost(spec.tariff)
    yield "vlsched_xl", f"{cost:.1f}", len(roster.lines), f"{seconds:.1f}", "", f"{seconds:.1f}"
    if not importlib.util.find_spec("ortools"):
        yield "CP-SAT", "not installed", "", "", "", ""
        return
    # CP-SAT runs more of its strategies with 8 workers, even on fewer cores.
    for workers in (os.cpu_count() or 1, 8):
        command = [sys.executable, "-m", "benchmarks.peer_roster", str(PEER_SECONDS), str(workers)]
        found = [json.loads(line) for line in subprocess.check_output(command).splitlines()]
        best, guards = (f"{found[-1][0]:.1f}", found[-1][1]) if found else ("none", "")
        early = next((f"{c:.1f}" for c, _guards, at in reversed(found) if at <= 10 * seconds), "none")
        reached = next((f"{at:.1f}" for c, _guards, at in found if c <= cost + 1e-6), "never")
        yield f"CP-SAT, {workers} workers", best, guards, PEER_SECONDS, early, reached


PARTS: dict[str, tuple[str, str, Callable[[Path], Rows]]] = {
    "zone1": (
        "Zone 1",
        "Roster|Guards|Weekly cost|Gap|Steady|Change with no day off|Least spare|Train on Monday",
        _zone1,
    ),
    "commands": ("Whole commands on Zone 1", "Command|Goal, s|Median, s|Peak MB", _commands),
    "sites": ("Sites, with defaults", "Site|Guards|Tabs|Weekly cost|Lower bound|Gap|s|Peak MB|Formulas", _sites),
    "counts": ("Shift counts", "Program|Billable hours|Short slots|s", lambda _: peer_counts.rows()),
    "design": ("Shift design", "Starts|Billable hours|Proof|s|Plain program|Plain program, s", _designs),
    "roster": ("The roster", "Program|Weekly cost|Guards|s|Cost in 10× our time|Our cost reached, s", _rosters),
    "patterns": (
        "Builds by pattern",
        "Pattern|Shift, hours|People|Short slots|Build, s|Again, s|Peak MB",
        patterns.rows,
    ),
    "skills": ("Skills", "Plan by|Skills|People|Short slots|Build, s|Peak MB|Formulas|One edit, ms", skills.rows),
}


def main(parts: Sequence[str]) -> None:
    """Print these parts, or all."""
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from: {', '.join(PARTS)}, ward, rotation")
    with tempfile.TemporaryDirectory() as scratch:
        for title, headings, rows in (PARTS[part] for part in parts or PARTS):
            table(title, headings.split("|"), rows(Path(scratch)))
