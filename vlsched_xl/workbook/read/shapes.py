"""Recognise a requirements table, whatever its shape, as a series of entries for each day heading."""

from ..sheet import Sheet
from .contents import Test
from .grid import Grid, Shape
from .long_form import as_list, as_single_day
from .matrix import as_matrix
from .stamped_list import as_stamped_list
from .vocabulary import counts_people


def find_shape(sheet: Sheet, named: bool, is_wanted: Test = counts_people) -> Shape | None:
    """A sheet that is not `named` as the requirements must show it by its headings."""
    grids = [Grid(sheet, turned, is_wanted) for turned in (False, True)]
    by_day = [shape for grid in grids for shape in (as_list(grid, named), as_matrix(grid)) if shape]
    stamped = [shape for grid in grids if (shape := as_stamped_list(grid, named))]
    if by_day or stamped:
        return max([*by_day, *stamped], key=lambda shape: shape.size)
    return next(filter(None, (as_single_day(grid, named) for grid in grids)), None)
