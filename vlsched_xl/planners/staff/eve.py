"""The night before a site's first period, of which nothing is known."""

from ...model.clock import DAY, HOUR
from ...model.demand import Demand
from ...model.history import History
from ...model.row import Entry, id_key
from .site import Site


def assumed_eve(site: Site, usual: Demand) -> History:
    """Just enough nameless people on the eve's shifts for the slots before the first day's first shift.

    `usual` is the minimum without the posts that open with the period, which no earlier roster can have manned.
    """
    grid = usual.refined(site.grid.slot)
    first_start = min((shift.start for shift in site.shifts_on(0)), default=DAY)
    eve = [shift.held(hours * HOUR) for hours in range(site.settings.max_hold + 1) for shift in site.shifts_on(-1)]
    present = [0] * grid.per_day
    codes: list[str] = []
    for slot in reversed(range(first_start // grid.slot)):
        reaching = [duty for duty in eve if slot in site.slots(-1, duty)]
        missing = grid.people[slot] - present[slot]
        if reaching and missing > 0:
            duty = min(reaching, key=lambda duty: (duty.hold, duty.end))
            codes += [duty.code] * missing
            for covered in range(site.slots(-1, duty).stop):
                present[covered] += missing
    return History({id_key(f"eve {number}"): (Entry(code, code),) for number, code in enumerate(codes)})
