"""Keep people on after their shifts, where that is all that is left to narrow a gap."""

from collections.abc import Iterator
from functools import cache

from ...model.clock import DAY, HOUR
from ...model.codes import Duty, parse_duty
from ...model.coverage import Coverage
from ...model.margins import Margins
from ...model.row import Row
from .site import Site
from .verifier import Verifier


def with_hold_overs(site: Site) -> Site:
    """One hold-over can make an earlier one needless, and the hours that this frees may fill another gap."""
    if Coverage(site.schedule).is_complete:
        return site
    return _trimmed(_added(_trimmed(_added(site))))


def _trimmed(site: Site) -> Site:
    margins = Margins(Coverage(site.schedule))
    rows = []
    for row in site.rows:
        for day in site.open_days:
            while (duty := parse_duty(row.cells[day])) and duty.hold and site.is_free(row, day):
                shorter = duty.held(duty.hold - HOUR)
                lost = range(site.slots(day, shorter).stop, site.slots(day, duty).stop)
                effect = margins.effect(row, lost=lost)
                if lost.stop > len(margins.by_slot) or margins.would_harm(effect):
                    break
                margins.make(effect)
                row = site.planned(row, {day: shorter.code})
        rows.append(row)
    return site.with_rows(rows)


def _added(site: Site) -> Site:
    """Earliest gap first. The shortest hold-over is taken, and of those the person's with the fewest extra hours."""
    margins = Margins(Coverage(site.schedule))
    rows = {row.id: row for row in site.rows}
    verifier = Verifier(site)
    extra = {row.id: site.contract(row).worked() - site.contract(row).due for row in site.rows}

    def order(option: tuple[Row, int, Duty]) -> tuple[int, int]:
        row, _, duty = option
        return duty.hold, extra[row.id]

    @cache
    def refuses(row_id: str, day: int, code: str) -> bool:
        """Hours only grow here, so a refusal stands."""
        return bool(site.obstacle(rows[row_id], day, code) or verifier.objection(rows[row_id], day, code))

    for slot in range(site.first_day * site.grid.per_day, len(margins.by_slot)):
        options = sorted(_reaching(site, list(rows.values()), slot), key=order) if margins.spare(slot) < 0 else []
        for row, day, duty in options:
            if margins.spare(slot) >= 0:
                break
            if rows[row.id] is not row or not margins.would_help(row, slot) or refuses(row.id, day, duty.code):
                continue
            now = parse_duty(row.cells[day])
            assert now
            margins.make(margins.effect(row, gained=range(site.slots(day, now).stop, site.slots(day, duty).stop)))
            extra[row.id] += duty.hold - now.hold
            rows[row.id] = site.planned(row, {day: duty.code})
    return site.with_rows(list(rows.values()))


def _reaching(site: Site, rows: list[Row], slot: int) -> Iterator[tuple[Row, int, Duty]]:
    """Each duty that ends before this slot, with the fewest whole hours more that take it in."""
    end = (slot + 1) * site.grid.slot
    today = slot // site.grid.per_day
    for day in (today - 1, today):
        for row in rows if day in site.open_days else ():
            duty = parse_duty(row.cells[day])
            if duty and site.is_free(row, day) and day * DAY + duty.end < end:
                hold = -(-(end - day * DAY - duty.held(0).end) // HOUR)
                if hold <= site.contract(row).settings.max_hold:
                    yield row, day, duty.held(hold * HOUR)
