"""Some shifts cannot be worked steadily, such as a night too long to repeat. The usual share then gives way."""

from collections.abc import Iterator

from ...model.settings import Settings
from .problem import RosterProblem

_GENTLER_SHARES = (0.5, 0.25, 0.0, None)


def by_steadiness(problem: RosterProblem) -> Iterator[RosterProblem]:
    """The problem as it is set, then gentler ones. A share that the site has chosen is never eased."""
    spec = problem.spec
    if spec.settings.steady_share != Settings().steady_share:
        yield problem
        return
    problems = [problem, *(RosterProblem(spec.with_settings(steady_share=share)) for share in _GENTLER_SHARES)]
    yield from (option for option in problems if not _has_idle_guards(option, free=problems[-1]))


def _has_idle_guards(problem: RosterProblem, free: RosterProblem) -> bool:
    """Steady guards with nothing to do would make up any share."""
    tuning = problem.spec.tuning

    def is_far_above(cost: float) -> bool:
        return problem.bound > tuning.idle_ratio * cost + 2 * tuning.one_guard_hours

    # The first test needs no solving: nothing costs less than the hours on post.
    return is_far_above(problem.spec.target.weekly_hours) and is_far_above(free.bound)
