"""Relief routes, which every command needs for the minimum. They are solved again only when they must be."""

from ..model.breaks import ReliefDay
from ..model.inputs import Inputs
from ..model.report import Solved
from ..model.shifts import Shift
from ..optimize.deadline import Deadline
from ..workbook.stored import fingerprints

# Of the Time limit.
_RELIEF_SHARE = 0.3


def relief_fingerprint(inputs: Inputs) -> fingerprints.Fingerprint:
    """Of the posts and breaks that the routes are for."""
    return fingerprints.for_relief([post for post in inputs.posts_in_period if post.relief], inputs.settings)


class Relief:
    """The routes follow the shifts, which are chosen for a minimum that includes them. So they take two steps."""

    def __init__(self, inputs: Inputs, known: Solved) -> None:
        self.inputs = inputs
        self.known = known
        self._by_shifts: dict[tuple[Shift, ...], tuple[ReliefDay, ...]] = {}

    def expected(self) -> tuple[ReliefDay, ...]:
        """The known routes, unless the posts or their breaks have changed; then those for the likeliest shifts."""
        if relief_fingerprint(self.inputs).is_among(self.known.fingerprints):
            return self.known.relief
        return self.for_shifts(self._likeliest_shifts())

    def _likeliest_shifts(self) -> tuple[Shift, ...]:
        return (self.known.counts.scheme if self.known.counts else self.inputs.scheme_at_hand).shifts

    def for_shifts(self, shifts: tuple[Shift, ...]) -> tuple[ReliefDay, ...]:
        """The routes for the shifts that have been chosen."""
        posts, settings = self.inputs.posts_in_period, self.inputs.settings
        if shifts not in self._by_shifts and any(post.relief for post in posts):
            # Importing the solvers would take a tenth of a check or an export.
            from ..optimize.relief import plan_relief

            deadline = Deadline(_RELIEF_SHARE * settings.time_limit)
            self._by_shifts[shifts] = plan_relief(posts, shifts, settings, deadline)
        return self._by_shifts.get(shifts, ())
