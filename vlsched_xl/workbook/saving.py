"""Replace a file so that no failure, not even a kill, can leave it half written."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import chain, count
from pathlib import Path
from uuid import uuid4

from ..model.errors import InputError, refuse

Stamp = tuple[int, int] | None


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
        # Excel's lock file drops the first letters of a long name; the last is LibreOffice's.
        for name in (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#") if path.exists() else ():
            if path.with_name(name).exists():
                remedy = f"Close it and run this again. If it is not open anywhere, delete the leftover file {name}."
                raise refuse(path, "it is open in Excel or LibreOffice, so it was left as it is", remedy)


def beginning(path: Path) -> bytes:
    """Enough of a file to tell what it is; nothing if there is none."""
    if not path.exists():
        return b""
    with _explained(path), path.open("rb") as file:
        return file.read(200)


def make_folder(path: Path) -> None:
    with _explained(path):
        path.mkdir(parents=True, exist_ok=True)


def save(path: Path, data: bytes, as_read: Stamp, backup: bool = True) -> Path | None:
    """Write `data`, unless the file has been saved since it was read. Returns the backup of what it replaces."""
    check_writable(path)
    if stamp(path) != as_read:
        raise refuse(path, "it was saved again while this ran, so it was left as it is", "Run this again.")
    with _explained(path):
        kept = _backup_name(path) if backup and as_read else None
        with _staged(path.resolve(), data):
            if kept:
                with _staged(kept, path.read_bytes(), like=path):
                    pass
    return kept


def _backup_name(path: Path) -> Path:
    dated = f"{path.stem}.backup-{datetime.now():%Y-%m-%d-%H%M%S}"
    stems = chain([dated], (f"{dated}-{number}" for number in count(2)))
    names = (path.with_name(f"{stem}{path.suffix}") for stem in stems)
    return next(name for name in names if not name.exists())


@contextmanager
def _staged(path: Path, data: bytes, like: Path | None = None) -> Iterator[None]:
    """Put `data` safely on disk beside `path`, run the body, then swap it in."""
    # Made with the folder's own permissions, which tempfile's files do not get.
    draft = path.with_name(f".vlsched-{uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(like or path, draft)
        yield
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _cannot_write(path, error) from error


def _cannot_write(path: Path, error: OSError) -> InputError:
    remedy = "Choose another name or folder with -o."
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "The disk is full: free some space and run this again."
    elif isinstance(error, PermissionError):
        remedy = "If it is open in Excel, close it and run this again. Otherwise choose another folder."
    return refuse(path, f"it could not be written ({error.strerror or error}); any earlier version is whole", remedy)
