"""A report on the screen: a coloured headline over tables that wrap, scroll and can be copied."""

import tkinter as tk
from collections.abc import Sequence
from itertools import accumulate
from tkinter import font, ttk
from tkinter.scrolledtext import ScrolledText
from typing import NamedTuple

from .reports import Report, Section, Tone


class _Colours(NamedTuple):
    ink: str
    ground: str


_COLOURS = {
    Tone.PLAIN: _Colours("#1F3864", "#E8EDF5"),
    Tone.GOOD: _Colours("#006100", "#C6EFCE"),
    Tone.WARNING: _Colours("#7F4600", "#FFEB9C"),
    Tone.BAD: _Colours("#9C0006", "#FFC7CE"),
}
_PAD = 10
# In characters. A longer cell, such as a path, pushes the rest of its row onto the next line.
_WIDEST_COLUMN = 30


class ReportView(ttk.Frame):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        self._plain = font.nametofont("TkDefaultFont")
        self._bold = self._plain.copy()
        self._bold.configure(weight="bold")
        self._large = self._bold.copy()
        self._large.configure(size=round(self._plain.cget("size") * 1.2))

        self.headline = tk.Label(self, font=self._large, anchor="w", justify="left", padx=_PAD, pady=_PAD)
        self.headline.pack(fill="x")
        self.bind("<Configure>", lambda event: self.headline.configure(wraplength=event.width - 3 * _PAD))
        self.text = ScrolledText(self, font=self._plain, wrap="word", width=1, height=18, padx=_PAD, spacing1=3)
        self.text.configure(relief="flat", highlightthickness=0, background="white", foreground="black")
        self.text.pack(fill="both", expand=True)
        self.text.tag_configure("title", font=self._bold, foreground=_COLOURS[Tone.PLAIN].ink, spacing1=12)
        self.text.tag_configure("headings", foreground="#595959")

    def show(self, report: Report) -> None:
        self.announce(report.headline, report.tone)
        self.text.configure(state="normal")
        self.text.delete("1.0", "end")
        for number, section in enumerate(report.sections):
            if section.rows:
                self._add(section, f"table{number}")
        self.text.configure(state="disabled")

    def announce(self, headline: str, tone: Tone) -> None:
        """Change the headline alone."""
        self.headline.configure(text=headline, foreground=_COLOURS[tone].ink, background=_COLOURS[tone].ground)

    def _add(self, section: Section, table: str) -> None:
        lines = [section.headings, *section.rows] if section.headings else section.rows
        *first_columns, _ = zip(*lines, strict=True)
        widths = [self._width(column) for column in first_columns]
        stops = list(accumulate(widths))
        self.text.tag_configure(table, tabs=stops, lmargin2=stops[-1] if stops else _PAD)
        self.text.insert("end", f"{section.title}\n", "title")
        if section.headings:
            self.text.insert("end", "\t".join(section.headings) + "\n", (table, "headings"))
        for row in section.rows:
            self.text.insert("end", self._line(row), table)

    def _width(self, column: Sequence[str]) -> int:
        fitting = {cell for cell in column if len(cell) <= _WIDEST_COLUMN}
        return max(map(self._plain.measure, fitting), default=0) + 2 * _PAD

    def _line(self, row: Sequence[str]) -> str:
        *first_cells, last = row
        line = ""
        for column, cell in enumerate(first_cells, 1):
            line += cell + ("\n" + "\t" * column if len(cell) > _WIDEST_COLUMN else "\t")
        return f"{line}{last}\n"
