"""Run HiGHS on a model that it holds. A failure is raised, and is never taken for an answer."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import highspy

from ..model.errors import SolverError

# A solve that must give an answer gets this long, even after the Time limit.
_GRACE_SECONDS = 2.0
OPTIONS = {"output_flag": False, "threads": 1, "random_seed": 0, "mip_heuristic_run_feasibility_jump": False}
# Presolve, scaling and steepest-edge weights all cost more than the few pivots of a warm start.
WARM_STARTS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}
# For a second try. HiGHS refuses any other thread count than the process first used, unless it is 0.
_AFTER_A_FAILURE = {"threads": 0, "presolve": "on", "simplex_scale_strategy": 2}

_Status = highspy.HighsModelStatus
# The statuses that say something about the program. All others are the solver's own failures.
_ANSWERS = (
    _Status.kOptimal,
    _Status.kInfeasible,
    _Status.kUnboundedOrInfeasible,
    _Status.kObjectiveBound,
    _Status.kModelEmpty,
    _Status.kTimeLimit,
    _Status.kSolutionLimit,
)


@dataclass(frozen=True)
class Outcome:
    """The objective is infinite where no solution was found."""

    objective: float
    bound: float

    @property
    def found(self) -> bool:
        return math.isfinite(self.objective)

    @property
    def optimal(self) -> bool:
        return self.found and self.objective - self.bound <= 1e-6 * max(1.0, abs(self.objective))


def set_options(highs: Any, options: Mapping[str, object]) -> None:
    """By their names in HiGHS."""
    for name, value in options.items():
        highs.setOptionValue(name, value)


def copy_of(highs: Any) -> Any:
    """The same model, with no basis and the usual options."""
    copy = highspy.Highs()
    set_options(copy, OPTIONS)
    copy.passModel(highs.getLp())
    return copy


def run_to_optimum(highs: Any) -> bool:
    """Solve. False where there is no optimum, or a limit came first."""
    _run(highs)
    return bool(highs.getModelStatus() == _Status.kOptimal)


def branch_and_bound(highs: Any, *, seconds: float, nodes: int, gap: float) -> Outcome:
    """Solve with whole numbers, until one of these limits is reached."""
    limits = {"mip_max_nodes": nodes, "mip_rel_gap": gap, "time_limit": max(seconds, _GRACE_SECONDS)}
    set_options(highs, OPTIONS | limits)
    _run(highs)
    info = highs.getInfo()
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return Outcome(objective=info.objective_function_value if feasible else math.inf, bound=info.mip_dual_bound)


def _run(highs: Any) -> None:
    """A failure is tried once more from scratch."""
    if _answers(highs):
        return
    usual = {name: highs.getOptionValue(name)[1] for name in _AFTER_A_FAILURE if name != "threads"}
    highs.clearSolver()
    set_options(highs, _AFTER_A_FAILURE)
    if not _answers(highs):
        status = highs.modelStatusToString(highs.getModelStatus())
        raise SolverError(
            f'The solver HiGHS failed (status "{status}"), so nothing was written. A schedule may well be '
            "possible: run the command again, and report this if it stays."
        )
    set_options(highs, usual)


def _answers(highs: Any) -> bool:
    """Run it once."""
    return highs.run() != highspy.HighsStatus.kError and highs.getModelStatus() in _ANSWERS
