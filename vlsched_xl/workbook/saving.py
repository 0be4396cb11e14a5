"""Replace a file so that no failure, not even a kill, can leave it half written."""

import errno
import glob
import io
import os
import shutil
import stat
import time
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import chain, count
from pathlib import Path
from uuid import uuid4

from ..model.errors import FileOpenError, InputError, Problem, refuse
from .read import limits
from .read.package import slimmed

Stamp = tuple[int, int] | None

# On Windows a virus scanner or a sync program holds a new file for a moment. Seconds between tries:
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75, 1.5)


def stamp(path: Path) -> Stamp:
    """Changes whenever the file is saved."""
    with _explained(path):
        return (path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None


def check_writable(path: Path) -> None:
    """Called before solving too, so that nobody waits for a refusal."""
    with _explained(path):
        if path.is_dir() or not path.parent.is_dir():
            cause = "this is a folder" if path.is_dir() else "its folder does not exist"
            raise refuse(path, cause, "Name a file in a folder that exists.")
        if lock := lock_file(path):
            remedy = f"Close it, then retry. If it is not open anywhere, delete the leftover file {lock.name}."
            cause = "it is open in Excel or LibreOffice, so it was left as it is"
            raise FileOpenError(Problem(str(path), cause, remedy))
        _check_not_read_only(path)


def lock_file(path: Path) -> Path | None:
    """What a spreadsheet program keeps beside a file for as long as it has it open."""
    if not path.exists():
        return None
    # Excel's drops the first letters of a long name; the last is LibreOffice's.
    for name in (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#"):
        if os.path.exists(path.with_name(name)):  # unlike Path.exists, it allows for a name that is too long
            return path.with_name(name)
    return None


def _check_not_read_only(path: Path) -> None:
    if path.exists() and not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        remedy = "Clear Read-only in the file's Properties and run this again, or write to another file."
        raise refuse(path, "the file is read-only, so it was left as it is", remedy)


def beginning(path: Path) -> bytes:
    """Enough of a file to tell what it is; nothing if there is none."""
    if not path.exists():
        return b""
    with _explained(path), path.open("rb") as file:
        return file.read(200)


def content(path: Path) -> bytes:
    """All of a file."""
    with _explained(path):
        return path.read_bytes()


def make_folder(path: Path) -> None:
    with _explained(path):
        path.mkdir(parents=True, exist_ok=True)


def save(path: Path, data: bytes, as_read: Stamp, backup: bool = True) -> Path | None:
    """Write `data`, unless the file has been saved since it was read. Returns the backup of what it replaces."""

    def check() -> None:
        check_writable(path)
        if stamp(path) != as_read:
            raise refuse(path, "it was saved again while this ran, so it was left as it is", "Run this again.")

    def swap_in(draft: Path) -> None:
        check()
        os.replace(draft, path.resolve())

    if zipfile.is_zipfile(io.BytesIO(data)):
        _check_readable(path, data)
    check()
    with _explained(path):
        _clear_drafts(path.resolve())
        with _draft(path.resolve(), data) as draft:
            kept = _back_up(path) if backup and as_read else None
            _patiently(lambda: swap_in(draft))
    return kept


def _check_readable(path: Path, workbook: bytes) -> None:
    """By the reader's own measure, so that no workbook is written that a command would refuse as too large."""
    try:
        limits.check_bytes(path.name, len(workbook), limits.TO_WRITE.unpacked)
        with zipfile.ZipFile(io.BytesIO(workbook)) as package:
            slimmed(path.name, package, limits.TO_WRITE)
    except InputError as error:
        cause = f"nothing was written, as it might not be read again ({error.problems[0].cause})"
        remedy = (
            "Lower Period days, split the site into zones with a workbook for each, "
            "or move large sheets of your own to another file."
        )
        raise refuse(path, cause, remedy) from None


def remove(path: Path) -> None:
    """Delete a file of ours."""
    check_writable(path)
    with _explained(path):
        _patiently(lambda: path.unlink(missing_ok=True))


def _patiently(step: Callable[[], None]) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            step()
            return
        time.sleep(pause)
    step()


def _back_up(path: Path) -> Path:
    """A run that could not replace the file has left a backup of it already."""
    data = path.read_bytes()
    for earlier in path.parent.glob(f"{glob.escape(path.stem)}.backup-*{glob.escape(path.suffix)}"):
        if earlier.stat().st_size == len(data) and earlier.read_bytes() == data:
            return earlier
    kept = _backup_name(path)
    with _draft(path, data) as draft:
        _patiently(lambda: os.replace(draft, kept))
    return kept


def _backup_name(path: Path) -> Path:
    dated = f"{path.stem}.backup-{datetime.now():%Y-%m-%d-%H%M%S}"
    stems = chain([dated], (f"{dated}-{number}" for number in count(2)))
    names = (path.with_name(f"{stem}{path.suffix}") for stem in stems)
    return next(name for name in names if not name.exists())


def _draft_prefix(path: Path) -> str:
    return f".vlsched-{zlib.crc32(os.fsencode(path.name)):08x}-"


def _clear_drafts(path: Path) -> None:
    """Those of this file that a killed run left behind."""
    for draft in path.parent.glob(f"{_draft_prefix(path)}*.tmp"):
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _draft(path: Path, data: bytes) -> Iterator[Path]:
    """`data`, safely on disk beside `path`. It is deleted afterwards, unless it has been moved."""
    # Made with the folder's own permissions, which tempfile's files do not get.
    draft = path.with_name(f"{_draft_prefix(path)}{uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        yield draft
    finally:
        with suppress(OSError):  # the next run clears one that is still held
            _patiently(lambda: draft.unlink(missing_ok=True))


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _cannot_write(path, error) from error


def _cannot_write(path: Path, error: OSError) -> InputError:
    cause = f"it could not be written ({error.strerror or error}); any earlier version is whole"
    if isinstance(error, PermissionError):
        remedy = "If it is open in Excel, close it, then retry. If not, the folder may be read-only: choose another."
        # Windows refuses a file that is open in the same words as one that is forbidden.
        failure = FileOpenError if os.path.exists(path) else InputError
        return failure(Problem(str(path), cause, remedy))
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return refuse(path, cause, "The disk is full: free some space and run this again.")
    return refuse(path, cause, "Choose another name or folder.")
