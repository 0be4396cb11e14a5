"""Search ever harder for each worker's cheapest line at fixed prices, to turn an estimate into a bound."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .line_model import LineModel
from .pricing import Pricer
from .tuning import TOLERANCE

# The work is checked after so many workers.
_AT_A_TIME = 12


class Proof(NamedTuple):
    # By worker.
    bounds: Floats
    # The lines that turned up, and whose they are.
    owners: list[int]
    lines: list[Integers]


def prove(models: Sequence[LineModel], cell_prices: Floats, known: Floats, pricer: Pricer, work: float) -> Proof:
    """`known` is the cost of each worker's cheapest line so far. The first try is made whatever the work."""
    budget = pricer.budget
    end = budget.spent + work
    cheapest = known.copy()
    proof = Proof(np.full(len(models), -np.inf), [], [])
    for number, attempt in enumerate(pricer.tuning.tries_to_prove):
        gaps = cheapest - proof.bounds
        unproved = np.argsort(-gaps, kind="stable")[: np.count_nonzero(gaps > 2 * TOLERANCE)]
        for first in range(0, len(unproved), _AT_A_TIME):
            if (number and budget.spent > end) or not budget.left:
                return proof
            group = unproved[first : first + _AT_A_TIME]
            layouts = [pricer.prepare(models[worker], attempt.room, exact=True) for worker in group]
            cutoffs = cheapest[group] - TOLERANCE
            results = pricer.search(layouts, [cell_prices] * len(group), cutoffs, width=attempt.width)
            for worker, found in zip(group.tolist(), results, strict=True):
                proof.bounds[worker] = max(proof.bounds[worker], found.bound)
                if len(found.lines):
                    cheapest[worker] = found.costs[0]
                    proof.owners.append(worker)
                    proof.lines.append(found.lines[0])
    return proof
