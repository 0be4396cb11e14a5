"""Put stored values in place of formulas that refer to other workbooks."""

from dataclasses import replace

from ...model.spelling.wording import some_of
from ..references import names_using, points_outside
from ..sheet import Book, address


def without_outside_links(book: Book) -> Book:
    """A schedule is copied and sent about, where a link would lead nowhere. What is replaced becomes a lost feature."""
    names = names_using(book.defined_names, points_outside)
    replaced = []
    for sheet in book.sheets:
        for position, cell in sheet.cells.items():
            # One with no stored value stays, so that an input says what is wrong with it.
            if cell.formula and not cell.unstored and points_outside(cell.formula, names):
                sheet.cells[position] = replace(cell, formula="", array="")
                replaced.append(f"{sheet.name}!{address(position)}")
    if not replaced:
        return book
    lost = f"the links to other workbooks in {some_of(replaced)}, whose stored values stand in their place"
    return replace(book, features=[*book.features, lost])
