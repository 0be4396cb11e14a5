"""Which of a requirements list's columns of numbers is the people who are needed."""

from collections.abc import Collection

from ...model.errors import Problem
from ...model.spelling.wording import quoted
from ..layout import CALLS
from . import vocabulary as v
from .contents import is_count, is_total
from .grid import Grid, Series, Shape, served


def number_columns(grid: Grid, header: int, taken: Collection[int | None]) -> list[int]:
    """Those headed as people first, then the others with numbers."""
    titles = {column: grid.spot(header, column).value for column in grid.columns(header) if column not in taken}
    numbers = {column for column in titles if grid.mostly(header, column, is_count)}
    people = {column for column, title in titles.items() if grid.is_wanted(title)}
    totals = {column for column, title in titles.items() if is_total(title)}
    first = (people - totals) & numbers or people - totals
    found = [*sorted(first), *sorted(numbers - totals - first)]
    # Alone, a column such as Total staff sums up nothing that is here.
    return found or sorted(people & numbers)


def with_people(
    series: list[Series], grid: Grid, header: int, counts: list[int], needs_a_heading: bool = False
) -> Shape:
    """The first of the columns of numbers is the minimum only if its heading says so, or it is alone and has none."""
    first, *others = (grid.spot(header, column) for column in counts)
    shape = Shape(series, served=served(first, "minimum"))
    if first.cell.blank:
        shape.lacks_people = needs_a_heading
    elif not grid.is_wanted(first.value):
        shape.lacks_people = True
        titles = ", ".join(quoted(title.value) for title in (first, *others) if not title.cell.blank)
        cause = f"there is no column of people, only numbers under {titles}"
        remedy = "Add a column Guards with the number of people needed, or give that heading to the one that has it."
        if v.counts_calls(first.value):
            remedy += f" To have the agents worked out from these calls, name the sheet {CALLS}."
        shape.problems.append(Problem(grid.where(first), cause, remedy))
        return shape
    for other in others:
        if first.cell.blank or grid.is_wanted(other.value):
            beside = "" if first.cell.blank else f", beside {first.title}"
            remedy = "Add the columns up into one headed Guards, and head the others Note."
            shape.problems.append(Problem(grid.where(other), f"{other.title} could be minimums too{beside}", remedy))
        else:
            shape.strays.append(other)
    return shape
