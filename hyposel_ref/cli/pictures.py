"""Make and save Matplotlib figures, whatever display and style the user has set up."""

import io
import os
import warnings
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from hyposel_ref.atomic import require_folder, write_atomically
from hyposel_ref.errors import InputError

FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def require_plotting(path: str) -> None:
    """Refuse before the work starts what would fail after it."""
    if not find_spec("matplotlib"):
        raise InputError("--plot needs Matplotlib, the plot extra: pip install matplotlib")
    if Path(path).suffix.lower() not in FORMATS:
        raise InputError(f"cannot plot to {path}: the name must end in one of {', '.join(FORMATS)}")
    require_folder(path)
    _load_matplotlib()


def _load_matplotlib() -> None:
    # Matplotlib checks this variable on import, though a file needs no backend.
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except (ImportError, OSError, ValueError) as error:
        raise InputError(f"--plot needs Matplotlib, which fails to start: {error}") from error
    finally:
        os.environ.update({} if backend is None else {"MPLBACKEND": backend})
    # A user's settings could ask for LaTeX, which would evaluate their names, or for a lost font.
    matplotlib.rcdefaults()


def new_figure(width: float = 8, height: float = 4.8) -> Any:
    _load_matplotlib()
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained")


def save_figure(figure: Any, path: str) -> None:
    content = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # A missing glyph is no news to the user.
        figure.savefig(content, format=Path(path).suffix[1:].lower(), dpi=110)
    write_atomically(path, content.getvalue())
