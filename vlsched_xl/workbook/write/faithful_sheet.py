"""XlsxWriter, extended to write the user's links, drop-downs, filters, protection and tables exactly as they were.

Its own methods have no place for a password's hash, a table's filter, or a link that it does not know. Like
`fast_sheet`, this reaches into its private parts; the tests check every workbook that they build.
"""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from xlsxwriter import Workbook
from xlsxwriter.drawing import Drawing
from xlsxwriter.packager import Packager
from xlsxwriter.url import UrlTypes

from ..parts import Filter, Link, Position, Validation
from ..sheet import area_address
from .fast_sheet import FastSheet


@dataclass
class _Url:
    """All that XlsxWriter asks of a link as it writes one."""

    _link_type: Any
    _link: str
    _anchor: str
    _tip: str
    _text: str
    _is_object_link: bool = False

    def _target(self) -> str:
        return self._link


class _Unprinted(Drawing):
    def _write_client_data(self) -> None:
        self._xml_empty_tag("xdr:clientData", [("fPrintsWithSheet", 0)])


class FaithfulSheet(FastSheet):
    _protection: Mapping[str, str] | None = None
    _criteria = ""

    def keep_link(self, position: Position, link: Link, shown: str) -> None:
        """The cell's content is written apart from this."""
        kind = UrlTypes.URL if link.target else UrlTypes.INTERNAL
        self.hyperlinks[position[0]][position[1]] = _Url(kind, link.target or link.place, link.place, link.tip, shown)

    def keep_validation(self, rule: Validation) -> None:
        """It goes beside those from `data_validation`."""
        self.validations.append(rule)

    def keep_filter(self, kept: Filter) -> None:
        """The rows that it hides are hidden apart from this."""
        self.autofilter(*kept.area)
        self.filter_on, self._criteria = bool(kept.criteria), kept.criteria

    def keep_protection(self, attributes: Mapping[str, str]) -> None:
        """With its password, which is stored only as a hash."""
        self._protection = attributes

    def keep_table(self, name: str, xml: str) -> None:
        """`xml` is the table's part, with `{id}` for the number that it gets."""
        self.tables.append({"name": name, "xml": xml})

    def _prepare_shape(self, index: int, drawing_id: int) -> None:
        """Our only shapes are boxes of help, which would shrink the printed table. LibreOffice prints them anyway."""
        super()._prepare_shape(index, drawing_id)
        self.drawing.__class__ = _Unprinted

    def _write_data_validation(self, rule: Any) -> None:
        if not isinstance(rule, Validation):
            super()._write_data_validation(rule)
            return
        element = Element("dataValidation", dict(rule.attributes), sqref=" ".join(map(area_address, rule.areas)))
        for number, formula in enumerate(rule.formulas, 1):
            SubElement(element, f"formula{number}").text = formula
        self.fh.write(tostring(element, encoding="unicode"))

    def _write_autofilters(self) -> None:
        self.fh.write(self._criteria)

    def _write_sheet_protection(self) -> None:
        if self._protection:
            self._xml_empty_tag("sheetProtection", list(self._protection.items()))


class _Utf8Part(io.StringIO):
    """A StringIO takes four bytes for a character, and a large force's helper sheet has 60 million."""

    def __init__(self) -> None:
        super().__init__()
        self.encoded = io.BytesIO()

    def write(self, text: str) -> int:
        return self.encoded.write(text.encode())


class _Packager(Packager):
    def _filename(self, xml_filename: str) -> _Utf8Part:
        part, is_binary = _Utf8Part(), True
        self.filenames.append((part.encoded, xml_filename, is_binary))
        return part

    def _write_table_files(self) -> None:
        for table in (table for sheet in self.workbook.worksheets() for table in sheet.tables):
            part = self._filename(f"xl/tables/table{table['id']}.xml")
            part.write(table["xml"].replace("{id}", str(table["id"]), 1))


class FaithfulWorkbook(Workbook):
    """For writing in memory, with tables from `keep_table` alone."""

    def _get_packager(self) -> Packager:
        return _Packager()
