"""How many more of each skill a roster by staff needs, and when."""

import math
from collections.abc import Iterator

from ...model.clock import HOUR
from ...model.coverage import Coverage
from ...model.period import CYCLE_WEEKS
from ..licences import more_needed, skill_gaps, weekly_hours, when
from .site import Site


def skills_lacking(site: Site, coverage: Coverage) -> Iterator[str]:
    """Of the days that are planned. The number of people is an estimate: a roster for them has not been tried."""
    if not site.open_days:
        return
    full_time = max(site.settings.period_minutes / CYCLE_WEEKS / HOUR, 1)
    # Before the first shift that was planned, only the night before could have helped.
    first_start = min((duty.start for duty in site.duties[site.first_day]), default=0)
    for skill, gaps in skill_gaps(coverage, site.first_day, first_start).items():
        hours = weekly_hours(gaps, len(site.open_days))
        people = max(math.ceil(hours / full_time), *(gap.missing for gap in gaps))
        yield (
            f"About {more_needed(people, skill)}, for {hours} hours a week. "
            f"Those posts are short on {when(coverage, gaps)}."
        )
