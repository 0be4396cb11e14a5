"""How hard the roster search tries, and when it is content."""

from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Tuning:
    """None of these changes what is legal. A *ratio* is a cost as a multiple of the lower bound."""

    # Squad sizes

    # Where the settings say auto.
    usual_sizes: tuple[int, int] = (10, 14)
    # Average sizes to fall back on in turn, where the usual ones waste too much.
    smaller_sizes: tuple[float, ...] = (8, 5.5, 4, 2.7, 1.8, 1)
    # Of those, the one that is tried on any site and even past the Time limit.
    last_resort_size: float = 1.8
    # The others are tried only if they leave at least this many squads.
    fewest_squads: int = 4
    # Sizes to derive numbers of squads from: the middle of the range, moved by these shares of its width.
    size_steps: tuple[float, ...] = (0, -0.12, 0.12, -0.3, 0.3)
    # How many more guards than in the relaxation a layout allows for.
    rounding_margin: float = 1.01
    # How far a small squad may grow: in a layout, and when those on one route are merged.
    small_squad_growth: float = 2
    merged_squad_growth: float = 1.3
    # A squad under this size is dropped if that costs less than one tab is worth.
    tiny_squad: int = 4
    # What one tab fewer is worth: this share of the weekly cost, or else this many hours.
    tab_share: float = 0.0012
    tab_hours: float = 2.0

    # When to stop

    # The first local search stops at this ratio, and later ones at `fair_ratio`.
    close_ratio: float = 1.005
    fair_ratio: float = 1.02
    # Above this, squads are laid out anew and smaller ones are tried.
    aim_ratio: float = 1.03
    # Squads of the usual size are kept up to this.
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
        if self.last_resort_size not in self.smaller_sizes:
            raise ValueError("last_resort_size must be one of smaller_sizes")

    def price_of_a_tab(self, weekly_cost: float) -> float:
        """The hours a week that one squad fewer is worth."""
        return max(self.tab_hours, self.tab_share * weekly_cost)
