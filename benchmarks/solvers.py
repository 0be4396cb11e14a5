"""Our searches for shifts and for squads on Zone 1, each beside a direct model of the same problem."""

import importlib.util
import json
import os
import subprocess
import sys
import time
from typing import NamedTuple

from vlsched_xl.model.clock import HOUR
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.settings import Settings
from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.design import design
from vlsched_xl.planners.squads.problem import RosterProblem
from vlsched_xl.planners.squads.spec import RosterSpec

from .measure import Rows
from .peer_counts import MINIMUM, SCHEME_C
from .plain_design import solve_plainly

_SECONDS = 60
_ALLOWANCE = 0.185


class _Solution(NamedTuple):
    cost: float
    guards: int
    seconds: float


def design_rows() -> Rows:
    """For the table Shift design."""
    cases = {f"best {starts}": Settings(max_starts=starts) for starts in (3, 5, 6)}
    cases["5, keeping the baseline"] = Settings(keep_starts=(6 * HOUR, 14 * HOUR, 22 * HOUR))
    for label, settings in cases.items():
        began = time.perf_counter()
        ours = design(MINIMUM, Tariff(settings, 0), Deadline(_SECONDS))
        seconds = time.perf_counter() - began
        plain = solve_plainly(MINIMUM, Tariff(settings, 0), _SECONDS)
        theirs = f"{plain.hours:.1f}" if plain.is_proved else f"{plain.hours:.1f} (not proved)"
        yield label, f"{ours.billable:.1f}", ours.proof, f"{seconds:.1f}", theirs, f"{plain.seconds:.1f}"


def roster_rows() -> Rows:
    """For the table The roster."""
    began = time.perf_counter()
    target = MINIMUM.with_allowance([_ALLOWANCE] * len(MINIMUM.people))
    spec = RosterSpec(MINIMUM, target, SCHEME_C, Settings(steady_share=None))
    roster = RosterProblem(spec).solve(Deadline(_SECONDS))
    assert roster
    ours = _Solution(roster.weekly_cost(spec.tariff), len(roster.lines), time.perf_counter() - began)
    yield "vlsched_xl", f"{ours.cost:.1f}", ours.guards, f"{ours.seconds:.1f}", "", f"{ours.seconds:.1f}"
    if not importlib.util.find_spec("ortools"):
        yield "CP-SAT", "not installed", "", "", "", ""
        return
    # CP-SAT runs more of its strategies with 8 workers, even on fewer cores.
    for workers in (os.cpu_count() or 1, 8):
        yield _peer_row(workers, ours)


def _peer_row(workers: int, ours: _Solution) -> tuple[object, ...]:
    command = [sys.executable, "-m", "benchmarks.peer_roster", str(_SECONDS), str(workers)]
    found = [_Solution(*json.loads(line)) for line in subprocess.check_output(command).splitlines()]
    best, guards = (f"{found[-1].cost:.1f}", found[-1].guards) if found else ("none", "")
    early = next((f"{one.cost:.1f}" for one in reversed(found) if one.seconds <= 10 * ours.seconds), "none")
    reached = next((f"{one.seconds:.1f}" for one in found if one.cost <= ours.cost + 1e-6), "never")
    return f"CP-SAT, {workers} workers", best, guards, _SECONDS, early, reached
