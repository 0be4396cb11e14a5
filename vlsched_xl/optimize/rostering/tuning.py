"""The numbers that steer the search."""

from dataclasses import dataclass
from typing import NamedTuple

# Costs closer than this are taken for equal.
TOLERANCE = 1e-4


class Try(NamedTuple):
    """One search for a worker's line."""

    # The sums that filling the guide may take, and the labels kept each day.
    room: float
    width: int
    # It looks only for a legal line, and makes sure of the least totals first.
    eager: bool = False


class Seeking(NamedTuple):
    """The searches for a worker's lines in column generation. They widen after one in vain."""

    room: float
    width: int
    widest: int


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """docs/engine.md says how these were chosen. Work is in counted seconds."""

    seed: int = 0
    # The share of the time by which the clock may lead the work before the search is hurried.
    grace: float = 0.15
    # Seconds past the deadline in which the first round of best responses may finish, as the first lines heed no post.
    overrun: float = 0.0
    # Where prices are not all whole, a smaller gain than this is not looked for.
    least_gain: float = 0.01

    # A worker's own best line: the tries go on until it is proved, or they run out.
    tries_alone: tuple[Try, ...] = (
        Try(room=3e5, width=8, eager=True),
        Try(room=3e5, width=32),
        Try(room=1e6, width=64, eager=True),
        Try(room=6e5, width=128),
        Try(room=6e6, width=128),
        Try(room=6e6, width=512, eager=True),
        Try(room=6e6, width=1024),
    )
    most_room: float = 3e7
    # Workers who take their best line given the others' do so in at least so many groups, of at most so many cells.
    response_groups: int = 8
    response_cells: int = 2000

    # Pricing, and pricing for a rough master, whose prices are not worth a close search.
    seeking: Seeking = Seeking(room=1e5, width=24, widest=96)  # noqa: RUF009
    rough_seeking: Seeking = Seeking(room=1e5, width=12, widest=32)  # noqa: RUF009
    # The share of a full Polyak step by which multipliers move.
    multiplier_step: float = 0.7
    # The handicap, in multipliers, on the square of the steps by which a counter is off its pace.
    pace: float = 0.05
    # The cells of guides and labels that are held in memory at once.
    batch_cells: int = 4_000_000

    # Column generation: the lines that pricing gives a worker, and that the master keeps for each of its rows.
    lines_a_round: int = 2
    lines_a_row: float = 3.0
    # The weight of the best prices so far against the master's, and each worker's noise as a share of their difference.
    smoothing: float = 0.45
    scatter: float = 0.6
    # The whole roster is relaxed only if there is work for so many rounds.
    least_rounds: int = 30
    # The shares of the work left for that relaxation and then for its dive, and the share of all for its bound.
    relaxation_share: float = 0.3
    dive_share: float = 0.65
    proof_share: float = 0.08
    # With a rough master, a proof is tried only once the estimate is this share of the mix.
    proof_nearness: float = 0.8
    tries_to_prove: tuple[Try, ...] = (
        Try(room=2e5, width=64),
        Try(room=4e5, width=256),
        Try(room=2e6, width=256),
        Try(room=2e6, width=1024),
        Try(room=1e7, width=2048),
    )

    # The master is solved roughly if a simplex solve is guessed to take this long, until few lines share workers.
    rough_seconds: float = 0.1
    exact_lines: int = 150
    # A rough solve: its restarts, the steps of each, and the least share that counts.
    rough_restarts: int = 2
    rough_steps: int = 80
    least_share: float = 0.003
    # Lower makes the steps of the prices shorter, and those of the shares longer.
    rough_lean: float = 0.25

    # A dive fixes this share of the doubtful cells at a time. Past the calm share of its work, it fixes ever more.
    fix_share: float = 0.1
    calm_share: float = 0.4
    hurry: float = 6.0
    sureness_noise: float = 0.05
    # Of the workers who have a whole line, so many stay free.
    spare_workers: int = 20
    # The rounds after each step, and the further ones if the step looks dear.
    step_rounds: int = 3
    more_rounds: int = 8
    # With a rough master no step is taken back, so they are smaller.
    rough_fix_share: float = 0.05
    rough_rounds: int = 2
    # A step is dear above this share of the margin to the cutoff, or of the cost. So many are taken back in a dive.
    rise_of_margin: float = 0.3
    rise_of_cost: float = 0.03
    retries: int = 6
    slack_of_margin: float = 0.02

    # Parts for a dive: their days, their cells at first, their rounds, and their work as the larger of two measures.
    dive_days: tuple[int, ...] = (56, 7, 14)
    first_part_cells: float = 200
    part_rounds: int = 20
    part_seconds: float = 0.3
    part_share: float = 0.03
    growth: float = 1.15
    shrinkage: float = 1.05
    # Work that brought a gain counts only this much against its way's next turn.
    success_discount: float = 0.25

    # Up to so many workers, weaves take the place of the first dive.
    few_workers: int = 9
    # Parts for a weave: their days, and the choices from which each draws by chance.
    weave_days: tuple[int, ...] = (56, 14)
    weave_workers: tuple[int, ...] = (4, 6, 7, 9, 12)
    weave_rooms: tuple[float, ...] = (2e5, 1e6)
    # How far back in the queue, in widths, each repeat of a situation is set.
    weave_repeat_shares: tuple[float, ...] = (0.3, 1.0)
    first_weave_width: int = 400
    widest_weave: int = 2000

    # The search has stalled after a second with no gain on a roster of so many cells, and the square of that on others.
    # Above this effort it waits longer in proportion.
    patience_cells: float = 160
    patience_effort: float = 10
    least_patience: float = 0.1

    # The work for each thing counted, fitted to one core.
    seconds_a_layout: float = 650e-6
    seconds_a_layout_step: float = 45e-9
    seconds_a_guide: float = 90e-6
    seconds_a_guide_day: float = 14e-6
    seconds_a_guide_arc: float = 30e-9
    seconds_a_guide_sum: float = 2.7e-9
    seconds_a_beam_day: float = 155e-6
    seconds_a_mark: float = 22e-9
    seconds_a_line: float = 50e-6
    seconds_a_part_cell: float = 4e-6
    seconds_a_weave_cell: float = 180e-6
    seconds_a_draft: float = 0.4e-6
    seconds_a_draft_choice: float = 0.15e-6
    seconds_a_program: float = 900e-6
    seconds_a_pivot: float = 12e-6
    seconds_a_pivot_entry: float = 2.1e-9
    # A basis of many lines has dense factors: this is for the cube of their number.
    seconds_a_pivot_cube: float = 1.0e-12
    seconds_a_rough_step: float = 120e-6
    seconds_a_rough_entry: float = 3.5e-9
    # Guesses at one solve of each master, before there is one.
    seconds_a_rough_row: float = 150e-6
    seconds_a_row_squared: float = 1.5e-6


TUNING = Tuning()
