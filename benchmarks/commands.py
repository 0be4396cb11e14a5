"""Whole commands on Zone 1, and builds of invented demand curves."""

from collections.abc import Callable
from pathlib import Path

from vlsched_xl.model.steadiness import changes_within_a_run
from vlsched_xl.pipeline.sources import open_file

from .measure import Rows, Run, formulas_in, run, write_curve
from .peer_counts import MINIMUM
from .shapes import SHAPES

_REPEATS = 5
_PLAIN = ["Steady shifts=none", "Reserve=none"]
_ZONE1_CASES = {
    "Scheme C, Leave allowance 8%": ["Scheme=C", "Leave allowance=8%"],
    "Scheme C": ["Scheme=C"],
    "Defaults": [],
    "Scheme C, both settings none": ["Scheme=C", *_PLAIN],
    "Defaults, both settings none": _PLAIN,
}


def zone1_rows(folder: Path) -> Rows:
    """For the table Zone 1."""
    source = folder / "sample.xlsx"
    run("new", source, "--example", "zone1")
    for number, (label, values) in enumerate(_ZONE1_CASES.items()):
        options = [word for value in values for word in ("--set", value)]
        found = run("build", source, "-o", folder / f"zone1-{number}.xlsx", *options, "--json").result
        stored = open_file(Path(found["output"])).stored
        assert stored
        roster = stored.schedule.roster
        abrupt = sum(changes_within_a_run(line.codes) for line in roster.lines)
        spare = min(people - need for people, need in zip(roster.on_post(MINIMUM), MINIMUM.people, strict=True))
        costs = f"{found['weekly_cost_hours']:.1f}", f"{found['gap']:.2%}"
        yield label, found["guards"], *costs, roster.steady_guards(), abrupt, spare, roster.monday_training(0)


def command_rows(folder: Path) -> Rows:
    """For the table Whole commands on Zone 1."""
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
        runs = sorted((command() for _ in range(_REPEATS)), key=lambda done: done.seconds)
        middle = runs[_REPEATS // 2]
        yield label, goal, f"{middle.seconds:.2f}", round(middle.megabytes)


def site_rows(folder: Path) -> Rows:
    """For the table Sites, with defaults."""
    for number, (name, curve) in enumerate(SHAPES.items()):
        done = run("build", write_curve(folder / f"site{number}.csv", curve), "--json")
        found = done.result
        formulas = formulas_in(found["output"])
        costs = f"{found['weekly_cost_hours']:.1f}", f"{found['lower_bound']:.1f}", f"{found['gap']:.2%}"
        yield name, found["guards"], found["squads"], *costs, f"{done.seconds:.1f}", round(done.megabytes), formulas
