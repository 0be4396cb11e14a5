"""In a plan by staff, days belong to a person and not to a row. So a name that is moved takes the row's as typed."""

from dataclasses import replace

from ..schedule import Schedule
from ..spelling.values import name_key


def with_trades_as_typed(issued: Schedule, settled: Schedule) -> Schedule:
    """Whoever has moved to another row keeps their own plan, with that row's days to come typed over it."""
    own_rows = {name_key(settled.people.current_name(row.name)): row for row in issued.rows if row.name}
    rows = []
    for row in settled.rows:
        own = own_rows.get(row.key)
        if own and row.stint and own.id != row.id:
            entries = list(row.entries)
            for day in range(settled.first_open_day, len(entries)):
                entries[day] = entries[day]._replace(plan=own.plan[day])
            row = row.with_entries(entries)
        rows.append(row)
    return settled.with_rows(rows)


def with_ids_as_issued(issued: Schedule, schedule: Schedule) -> Schedule:
    """If people have only traded rows among themselves, the schedule with each under the ID that they had."""
    before = {row.key: row.id for row in issued.rows if row.name}
    now = {row.key: row.id for row in schedule.rows if row.name}
    if before.keys() != now.keys() or set(before.values()) != set(now.values()):
        return schedule
    return schedule.with_rows([replace(row, id=before.get(row.key, row.id)) for row in schedule.rows])
