"""The window's widgets, and where they stand."""

import tkinter as tk
from collections.abc import Callable
from tkinter import ttk
from typing import Literal

from .report_view import ReportView

_GAP = 6


class Controls(ttk.Frame):
    """The window gives them their commands."""

    def __init__(self, root: tk.Tk) -> None:
        super().__init__(root, padding=2 * _GAP)
        style = ttk.Style(root)
        if style.theme_use() == "default":  # Linux has no native look, and this is the plainest of its own
            style.theme_use("clam")
        self.pack(fill="both", expand=True)

        top = self._row("top")
        ttk.Label(top, text="Workbook").pack(side="left")
        self.browse = ttk.Button(top, text="Choose…")
        self.browse.pack(side="right")
        self.workbooks = ttk.Combobox(top, state="readonly")
        style.map("TCombobox", fieldbackground=[("!disabled", "white")], foreground=[("!disabled", "black")])
        self.workbooks.pack(fill="x", expand=True, padx=_GAP)

        actions = self._row("top")
        self.new = ttk.Menubutton(actions, text="New", underline=0, width=7)
        self.new_menu = tk.Menu(self.new, tearoff=False)
        self.new.configure(menu=self.new_menu)
        self.new.pack(side="left", fill="y")
        root.bind("<Alt-n>", lambda _: self.new.event_generate("<<Invoke>>"))
        self.open = self._action(actions, "Open in spreadsheet", "O")
        self.build = self._action(actions, "Build", "B")
        self.check = self._action(actions, "Check", "C")
        self.next_period = self._action(actions, "Next period", "p")
        self.export = self._action(actions, "Export…", "E")
        self.is_fresh = tk.BooleanVar(self)
        self.fresh = ttk.Checkbutton(actions, text="Plan from scratch (--fresh)", variable=self.is_fresh)
        self.fresh.pack(side="right", padx=(2 * _GAP, 0))

        bottom = self._row("bottom")
        self.cancel = ttk.Button(bottom, text="Cancel")
        self.cancel.pack(side="right")
        root.bind("<Escape>", _pressing(self.cancel))
        self.retry = ttk.Button(bottom, text="Retry")
        self.retry.pack(side="right", padx=_GAP)
        self.bar = ttk.Progressbar(bottom, length=140)
        self.bar.pack(side="left")
        self.status = ttk.Label(bottom, width=1)
        self.status.pack(side="left", fill="x", expand=True, padx=_GAP)

        self.report = ReportView(self)
        self.report.pack(fill="both", expand=True, pady=_GAP)

    def _row(self, side: Literal["top", "bottom"]) -> ttk.Frame:
        row = ttk.Frame(self)
        row.pack(side=side, fill="x", pady=_GAP // 2)
        return row

    def _action(self, row: ttk.Frame, words: str, key: str) -> ttk.Button:
        button = ttk.Button(row, text=words, underline=words.index(key))
        button.pack(side="left", padx=(_GAP, 0))
        self.master.bind(f"<Alt-{key.lower()}>", _pressing(button))
        return button

    def enable(self, *, has_workbook: bool, is_busy: bool, can_cancel: bool, can_retry: bool) -> None:
        """Grey out what cannot be done now."""
        for chooser in (self.workbooks, self.browse, self.new):
            _enable(chooser, not is_busy)
        for action in (self.open, self.build, self.check, self.next_period, self.export, self.fresh):
            _enable(action, has_workbook and not is_busy)
        _enable(self.cancel, can_cancel)
        _enable(self.retry, can_retry)

    def show_progress(self, words: str) -> None:
        """No words mean that nothing is running. How long a search takes is not known, so the bar only moves."""
        self.status.configure(text=words)
        if words:
            self.bar.configure(mode="indeterminate")
            self.bar.step(3)
        else:
            self.bar.configure(mode="determinate", value=0)


def _enable(widget: ttk.Widget, is_enabled: bool) -> None:
    widget.state(["!disabled" if is_enabled else "disabled"])


def _pressing(button: ttk.Button) -> Callable[[object], object]:
    return lambda _: button.invoke()
