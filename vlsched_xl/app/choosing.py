"""The dialogs that ask for files. Each gives None if the user backs out."""

import tkinter as tk
from pathlib import Path
from tkinter import filedialog

_READABLE = [("Workbooks and tables", "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"), ("All files", "*")]


def existing_file(parent: tk.Misc, title: str, folder: Path) -> Path | None:
    name = filedialog.askopenfilename(parent=parent, title=title, initialdir=folder, filetypes=_READABLE)
    return Path(name) if name else None


def new_workbook(parent: tk.Misc, folder: Path, stem: str) -> Path | None:
    """Does not offer to replace a file, as none ever is."""
    name = filedialog.asksaveasfilename(
        parent=parent,
        title="Name the new workbook",
        initialdir=folder,
        initialfile=f"{stem}.xlsx",
        defaultextension=".xlsx",
        filetypes=[("Excel workbook", "*.xlsx")],
        confirmoverwrite=False,
    )
    return Path(name) if name else None


def folder(parent: tk.Misc, start: Path) -> Path | None:
    name = filedialog.askdirectory(parent=parent, title="Export to this folder", initialdir=start, mustexist=True)
    return Path(name) if name else None
