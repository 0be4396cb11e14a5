"""Relief routes, which every command needs for the minimum. They are solved again only when they must be."""

from ..model.breaks import ReliefDay
from ..model.inputs import Inputs
from ..model.report import Solved
from ..workbook.stored import fingerprints

# Of the Time limit.
_RELIEF_SHARE = 0.3


def relief_fingerprint(inputs: Inputs) -> fingerprints.Fingerprint:
    """Of the posts and breaks that the routes are for."""
    return fingerprints.for_relief([post for post in inputs.posts_in_period if post.relief], inputs.settings)


def relief_for(inputs: Inputs, known: Solved) -> tuple[ReliefDay, ...]:
    """The known routes, unless the posts or their breaks have changed."""
    if relief_fingerprint(inputs).is_among(known.fingerprints):
        return known.relief
    # Importing the solvers would take a tenth of a check or an export.
    from ..optimize.relief import plan_relief
    from ..optimize.solver import Deadline

    return plan_relief(inputs.posts_in_period, inputs.settings, Deadline(_RELIEF_SHARE * inputs.settings.time_limit))
