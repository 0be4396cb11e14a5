"""Print a sheet whose days are too many for one page."""

from collections.abc import Sequence
from itertools import pairwise

from .page import ROW_PIXELS, Page

# What A4 and Letter both leave inside our margins, in pixels, less a tenth: programs differ on how wide a column is.
_LONG_SIDE, _SHORT_SIDE = 870, 630
_LONGEST_HEADER = 110
_LEAST_PERCENT = 10
# Shrinking further to save a page would make the print too small.
_LEAST_SHARE_FOR_HEIGHT = 0.75


def _height(page: Page, top: int, end: int) -> int:
    sizes = (page.sheet.row_sizes.get(row, [ROW_PIXELS]) for row in range(top, end))
    return sum(pixels for pixels, *_ in sizes)


def _tallest(page: Page, tops: Sequence[int], bottom: int) -> int:
    return max(_height(page, top, end) for top, end in pairwise([*tops, bottom]))


def _set_scale(page: Page, scale: float) -> None:
    page.sheet.set_print_scale(max(_LEAST_PERCENT, int(100 * min(scale, 1))))


def _in_a_header(words: str) -> str:
    """There, a single & begins a code."""
    return words.replace("&", "&&")[:_LONGEST_HEADER].rstrip("&")


def print_in_blocks(page: Page, tops: Sequence[int], bottom: int, columns: int) -> None:
    """Each block of rows gets an upright page, under the rows above the first."""
    sheet = page.sheet
    tallest = _height(page, 0, tops[0]) + _tallest(page, tops, bottom)
    _set_scale(page, min(_SHORT_SIDE / page.pixels(columns), _LONG_SIDE / tallest))
    sheet.repeat_rows(0, tops[0] - 1)
    sheet.set_h_pagebreaks(list(tops[1:]))


def print_with_breaks(page: Page, tops: Sequence[int], bottom: int, columns: int) -> None:
    """A page on its side begins at each of these rows."""
    _set_scale(page, min(_LONG_SIDE / page.pixels(columns), _SHORT_SIDE / _tallest(page, tops, bottom)))
    page.sheet.set_h_pagebreaks(list(tops[1:]))


def print_in_parts(page: Page, parts: Sequence[Sequence[int]], first_row: int) -> None:
    """Call this last. Each page has some of the day columns, and repeats those to their left.

    The rows above `first_row` run across the days and would be cut, so the titles go in the page's header.
    """
    if len(parts) == 1:
        return
    sheet, size, side = page.sheet, page.footprint(), min(parts[0])
    edges = [*(min(part) for part in parts), size.columns]
    widest = max(page.pixels(right) - page.pixels(left) for left, right in pairwise(edges))
    height = _height(page, first_row, size.rows)
    room_across, room_down = (_LONG_SIDE, _SHORT_SIDE) if page.landscape else (_SHORT_SIDE, _LONG_SIDE)
    scale = min(1.0, room_across / (page.pixels(side) + widest))
    if room_down / height >= scale * _LEAST_SHARE_FOR_HEIGHT:
        scale = min(scale, room_down / height)

    _set_scale(page, scale)
    sheet.set_v_pagebreaks(edges[1:-1])
    sheet.repeat_columns(0, side - 1)
    sheet.print_area(first_row, 0, size.rows - 1, size.columns - 1)
    title, subtitle = map(_in_a_header, page.titles)
    page.set_header(f'&L&14&"-,Bold"{title}&R&10&"-,Regular"{subtitle}')
