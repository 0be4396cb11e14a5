"""Keep people on after their shifts, where that is all that is left to narrow a gap."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...model.clock import DAY, HOUR
from ...model.codes import Duty, parse_duty
from ...model.coverage import Coverage
from ...model.margins import Margins
from ...model.row import Row
from ...optimize.deadline import Deadline
from .site import Site
from .verifier import Verifier


class _HoldOver(NamedTuple):
    row: Row
    day: int
    now: Duty
    longer: Duty


def with_hold_overs(site: Site, deadline: Deadline) -> Site:
    """One hold-over can make an earlier one needless, and the hours that this frees may fill another gap."""
    if Coverage(site.schedule).is_complete:
        return site
    return _trimmed(_added(_trimmed(_added(site, deadline)), deadline))


def _trimmed(site: Site) -> Site:
    margins = Margins(Coverage(site.schedule))
    rows = []
    for row in site.rows:
        for day in site.free_days(row):
            while (duty := parse_duty(row.cells[day])) and duty.hold:
                shorter = duty.held(duty.hold - HOUR)
                lost = site.slots_added(day, shorter, duty)
                effect = margins.effect(row, lost=lost)
                if lost.stop > len(margins.by_slot) or margins.would_harm(effect):
                    break
                margins.make(effect)
                row = site.planned(row, {day: shorter.code})
        rows.append(row)
    return site.with_rows(rows)


def _added(site: Site, deadline: Deadline) -> Site:
    """Earliest gap first. The shortest hold-over is taken, and of those the person's with the fewest extra hours."""
    margins = Margins(Coverage(site.schedule))
    rows = {row.id: row for row in site.rows}
    verifier = Verifier(site)
    extra = {row.id: site.contract(row).worked() - site.contract(row).due for row in site.rows}

    def order(option: _HoldOver) -> tuple[int, int]:
        return option.longer.hold, extra[option.row.id]

    @cache
    def refuses(row_id: str, day: int, code: str) -> bool:
        """Hours only grow here, so a refusal stands."""
        return bool(site.obstacle(rows[row_id], day, code) or verifier.objection(rows[row_id], day, code))

    for slot in range(site.slots_to_plan.start, len(margins.by_slot)):
        if deadline.passed:
            break
        if margins.spare(slot) >= 0:
            continue
        for row, day, now, longer in sorted(_reaching(site, list(rows.values()), slot), key=order):
            is_held_already = rows[row.id] is not row
            if is_held_already or not margins.would_help(row, slot) or refuses(row.id, day, longer.code):
                continue
            margins.make(margins.effect(row, gained=site.slots_added(day, now, longer)))
            extra[row.id] += longer.hold - now.hold
            rows[row.id] = site.planned(row, {day: longer.code})
            if margins.spare(slot) >= 0:
                break
    return site.with_rows(list(rows.values()))


def _reaching(site: Site, rows: list[Row], slot: int) -> Iterator[_HoldOver]:
    """Each duty that ends before this slot, with the fewest whole hours more that take it in."""
    end = (slot + 1) * site.grid.slot
    today = slot // site.grid.per_day
    for day in (today - 1, today):
        if day not in site.open_days:
            continue
        for row in rows:
            duty = parse_duty(row.cells[day])
            if duty and site.is_free(row, day) and day * DAY + duty.end < end:
                hold = math.ceil((end - day * DAY - duty.held(0).end) / HOUR)
                if hold <= site.contract(row).settings.max_hold:
                    yield _HoldOver(row, day, now=duty, longer=duty.held(hold * HOUR))
