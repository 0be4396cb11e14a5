"""How hard the roster search tries, and when it is content."""

from dataclasses import dataclass, fields, replace


@dataclass(frozen=True)
class Tuning:
    """None of these changes what is legal. A *ratio* is a cost as a multiple of the lower bound."""

    # Squad sizes

    # Where the settings say auto.
    usual_sizes: tuple[int, int] = (10, 14)
    # A site is tried with true squads only if it has guards for so many.
    fewest_squads: int = 3
    # Sizes to derive numbers of squads from: the middle of the range, moved by these shares of its width.
    size_steps: tuple[float, ...] = (0, -0.12, 0.12, -0.3, 0.3)
    # How many more guards than in the relaxation a layout allows for.
    rounding_margin: float = 1.01

    # When to stop

    # The first local search stops at this ratio, and later ones at `fair_ratio`.
    close_ratio: float = 1.005
    fair_ratio: float = 1.02
    # Annealing stops at these after its first try, its second, and so on. The last holds from then on.
    steady_ratios: tuple[float, ...] = (1.015, 1.02, 1.024)
    # Above this, squads are laid out anew; steady ones give way to lines with their own days off.
    aim_ratio: float = 1.03
    # Dives for such lines stop here.
    own_lines_ratio: float = 1.008
    # The usual Steady shifts is eased where it raises the cost by more than this.
    idle_ratio: float = 1.25
    # Squads that need not be steady are kept up to this.
    most_waste_ratio: float = 1.05
    # Lines may mix shift lengths above this.
    worth_mixing_ratio: float = 1.06
    # A layout above this is not worth improving.
    hopeless_ratio: float = 1.2

    # Layouts

    # Changes of band within a run of days. More are tried only where fewer find no roster.
    band_changes: tuple[int, ...] = (1, 3)
    # Prices of making squads grow, as shares of a wage: each gives another layout to start from.
    stretch_prices: tuple[float, ...] = (0.9, 0.5, 1.6)
    # So high that no squad grows.
    no_stretch_price: float = 40.0
    # Layouts from other optima of the relaxation: how many, how far its prices are nudged, and how many are improved.
    other_optima: int = 12
    nudge: float = 0.03
    runners_up: int = 2
    # Those layouts, and the new ones below, take turns at having so many squads more.
    more_squads: tuple[int, ...] = (0, 0, -1, 1)
    # Laying out a few squads anew: how often, how many at a time, and how many guards too few they may share.
    relayouts: int = 24
    squads_relaid: tuple[int, ...] = (4, 5, 7)
    relayout_slack: int = 3
    # Such a layout is improved if it costs less than this multiple of the best.
    worth_polishing: float = 1.012
    # A scheme of more shifts is rostered on those that it leans on most.
    most_shifts: int = 10
    # With more than this, its relaxation leaves out Steady shifts, which would make it slow.
    most_steady_shifts: int = 24

    # Annealing. Prices are billable hours for a guard who is lacking on one day.

    # The routes that are drawn, and the best of them that are kept.
    most_routes_drawn: int = 5000
    most_routes: int = 1000
    # The first tries have so many squads more than the usual size gives, and the others as many as the best of those.
    more_steady_squads: tuple[int, ...] = (0, 1, 0, -1)
    # Where the settings demand squads, a small site is also tried with so many.
    squads_to_be_sure: tuple[int, ...] = (2, 3, 4, 5, 6, 7)
    further_anneals: int = 6
    # Layouts side by side: as many as hold so many squads, but no fewer than this.
    squads_annealed: int = 256
    fewest_annealed: int = 4
    sweeps: int = 60
    sweeps_when_late: int = 10
    # From the first sweep to the last: about how much dearer a squad may be, and still be drawn.
    heat: tuple[float, float] = (35.0, 15.0)
    sizes_annealed: int = 3
    # After each sweep a quota's price rises with its lack, up to so many guards, and falls back by a share.
    least_price_of_lack: float = 3.0
    most_lack_counted: float = 6.0
    price_rise: float = 0.75
    price_decay: float = 0.04
    # For the square of a lack, and for each guard too few who is steady.
    price_of_more_lack: float = 0.3
    price_of_unsteadiness: float = 20.0
    # Layouts are ranked at this price, and so many of the best are sized.
    judged_price_of_lack: float = 35.0
    layouts_sized: int = 8
    # The share that should train on a Monday; the price of each guard under it; and its weight among the quotas.
    monday_share: float = 0.4
    price_of_no_monday: float = 40.0
    weight_of_monday: float = 0.25

    # Lines with their own days off

    # Dives, and those for up to half of `small_site`; how far their prices are nudged; the nodes of a branch and bound.
    dives: int = 6
    dives_when_tiny: int = 2
    dive_nudge: float = 0.01
    own_lines_nodes: int = 10
    # The most of the time left that the branch and bound may take; and the dives, where too few guards may doom them.
    share_for_own_lines: float = 0.2
    # Up to so many guards are annealed one by one, for so many sweeps after nobody is lacking.
    most_guards_annealed: int = 100
    more_guards_annealed: tuple[int, ...] = (0, 0, 1)
    whole_sweeps: int = 8

    # Local search, counted in solves of the sizing program

    first_solves: int = 90
    further_solves: int = 150
    solves_after_relayout: int = 25
    # Billable hours in a cycle that a move must promise in order to be tried, and save in order to be kept.
    promising_saving: float = 0.5
    noticeable_saving: float = 0.2
    # With more squads than this, each round trades days among a part of them.
    most_squads_paired: int = 28
    # A band cannot lose a squad if the rest would have to grow by more than this. Below `easy_growth`, all is alike.
    most_growth: float = 1.35
    easy_growth: float = 0.9
    # Sites with fewer guards are rounded by branch and bound too, with so many nodes.
    small_site: int = 70
    rounding_nodes: int = 20

    # Building again

    # Billable hours that one changed cell is worth, from keeping nearly all to keeping little.
    change_prices: tuple[float, ...] = (3.0, 1.0, 0.4, 0.1)
    replan_solves: int = 150
    # A replan may cost this multiple of starting afresh; on a small site, one guard's weekly cost more.
    price_of_stability: float = 1.019
    one_guard_hours: float = 45.0

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if field.name.endswith("_ratio") and value < 1:
                raise ValueError(f"{field.name} is a multiple of a lower bound, so it cannot be below 1")
            if value == () or (isinstance(value, int | float) and value < 0):
                raise ValueError(f"{field.name} cannot be empty or negative")

    def hasty(self) -> "Tuning":
        """For a roster that is only compared with: a few layouts, and one short search."""
        enough = self.most_waste_ratio
        few_layouts = replace(self, size_steps=self.size_steps[:2], stretch_prices=self.stretch_prices[:1])
        return replace(few_layouts, fair_ratio=enough, aim_ratio=enough, relayouts=0)
