"""Some shifts cannot be worked steadily, such as a night too long to repeat. The usual share then gives way."""

from collections.abc import Iterator

from ...model.settings import Settings
from .problem import RosterProblem
from .spec import RosterSpec

_GENTLER_SHARES = (0.5, 0.25, 0.0, None)


def by_steadiness(spec: RosterSpec) -> Iterator[RosterProblem]:
    """The problem as it is set, then gentler ones. A share that the site has chosen is never eased."""
    if spec.settings.steady_share != Settings().steady_share:
        yield RosterProblem(spec)
        return
    problems = [RosterProblem(spec), *(RosterProblem(spec.with_settings(steady_share=s)) for s in _GENTLER_SHARES)]
    tuning, free = spec.tuning, problems[-1]
    for problem in problems:
        # Steady guards with nothing to do would make up any share.
        if problem.bound <= tuning.idle_ratio * free.bound + 2 * tuning.one_guard_hours:
            yield problem
