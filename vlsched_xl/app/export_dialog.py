"""Ask which hand-outs to write, and where."""

import tkinter as tk
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tkinter import ttk

from .. import export
from . import choosing
from .job import Task


class ExportDialog(tk.Toplevel):
    """Their names follow the workbook's, so that a period is exported to the same place each time."""

    def __init__(self, parent: tk.Tk, workbook: Path, run: Callable[[Task], None]) -> None:
        super().__init__(parent)
        self._workbook = workbook
        self._run = run
        self.title("Export")
        self.transient(parent)
        self.resizable(False, False)
        self.geometry(f"+{parent.winfo_rootx() + 120}+{parent.winfo_rooty() + 90}")
        self.bind("<Escape>", lambda _: self.destroy())

        self._body = ttk.Frame(self, padding=14)
        self._body.pack()
        self._calendars = self._choice("A calendar for each person", ticked=True)
        self._pay = self._choice("The pay table", ticked=True)
        self._absences = self._choice("with rows for sickness and leave", indent=22)
        self._posts = self._choice("The post plan: who stands where")

        self._folder = tk.StringVar(self, str(workbook.parent))
        place = ttk.Frame(self._body)
        place.pack(fill="x", pady=12)
        ttk.Label(place, text="Folder").pack(side="left")
        ttk.Entry(place, textvariable=self._folder, state="readonly", width=40).pack(side="left", padx=6)
        ttk.Button(place, text="Change…", command=self._change_folder).pack(side="left")
        ttk.Button(self._body, text="Cancel", command=self.destroy).pack(side="right")
        self._go = ttk.Button(self._body, text="Export", command=self._export, default="active")
        self._go.pack(side="right", padx=6)
        self.bind("<Return>", lambda _: self._go.invoke())
        self._refresh()
        self.wait_visibility()
        self.grab_set()
        self._go.focus_set()

    def _choice(self, words: str, *, ticked: bool = False, indent: int = 0) -> tk.BooleanVar:
        value = tk.BooleanVar(self, ticked)
        box = ttk.Checkbutton(self._body, text=words, variable=value, command=self._refresh)
        box.pack(anchor="w", padx=(indent, 0), pady=2)
        return value

    def _refresh(self) -> None:
        is_anything_ticked = self._calendars.get() or self._pay.get() or self._posts.get()
        self._go.configure(state="normal" if is_anything_ticked else "disabled")

    def _change_folder(self) -> None:
        if folder := choosing.folder(self, Path(self._folder.get())):
            self._folder.set(str(folder))

    def _path(self, wanted: tk.BooleanVar, ending: str) -> Path | None:
        return Path(self._folder.get(), f"{self._workbook.stem}-{ending}") if wanted.get() else None

    def _export(self) -> None:
        call = partial(
            export,
            self._workbook,
            ics=self._path(self._calendars, "calendars"),
            csv=self._path(self._pay, "pay.csv"),
            absences=self._pay.get() and self._absences.get(),
            posts=self._path(self._posts, "posts.csv"),
        )
        self.destroy()
        self._run(Task(title="Exporting", call=call, tells_steps=True))
