"""Write an output file whole or not at all."""

import os
import shutil
from contextlib import suppress
from functools import partial
from pathlib import Path

from hyposel_ref.errors import InputError


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """Replace ``path`` by ``content``. On any failure the old file stays as it was.

    The new file is open to nobody to whom the old one was not.
    """
    target = Path(os.path.realpath(path))
    data = content.encode() if isinstance(content, str) else content
    draft = target.parent / f".{target.name}.{os.getpid()}.part"
    try:
        if Path(path).is_char_device() or Path(path).is_fifo():
            Path(path).write_bytes(data)  # Renaming would replace the device itself.
            return
        try:
            _write_draft(draft, target, data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def _write_draft(draft: Path, target: Path, data: bytes) -> None:
    """Write a new file. It starts closed, and gets the rights of the target before its content."""
    is_new = not target.is_file()
    draft.unlink(missing_ok=True)
    with open(draft, "xb", opener=partial(os.open, mode=0o666 if is_new else 0)) as file:
        if not is_new:
            _copy_rights(target, draft)
        file.write(data)


def _copy_rights(target: Path, draft: Path) -> None:
    old = target.stat()
    if hasattr(os, "chown"):
        for owner in (-1, old.st_gid), (old.st_uid, -1):
            with suppress(OSError):
                os.chown(draft, *owner)
    # The rights of a group are not handed to another. Some file systems have no modes.
    with suppress(OSError):
        draft.chmod(old.st_mode & 0o700)
        if draft.stat().st_gid == old.st_gid:
            shutil.copystat(target, draft)  # With any access list.


def require_folder(path: str | Path) -> None:
    """Refuse before the work starts a destination that would fail after it."""
    if not Path(path).parent.is_dir():
        raise InputError(f"cannot write {path}: there is no such folder")
