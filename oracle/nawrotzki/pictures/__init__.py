"""Pictures, drawn by matplotlib. Floats are for drawing only: no verdict is made here."""

import io
import logging
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BLUE = "#0b62a4"
ORANGE = "#c8500a"
GREY = "#9aa0a6"

# Those of these fonts that are installed are tried in turn for each character.
_FONTS = ("DejaVu Sans", "Noto Sans CJK JP", "Noto Sans", "Arial Unicode MS", "Microsoft YaHei")


def require_drawable(path: str | None) -> None:
    """Refuse a --plot that could not be drawn, so that a command fails before its long run."""
    if path is None:
        return
    if Path(path).suffix.lower() not in (".svg", ".png"):
        raise InvalidInput(f"Cannot draw {path}: the name must end in .svg or .png.")
    if find_spec("matplotlib") is None:
        raise InvalidInput("--plot needs matplotlib. Install it: pip install matplotlib")
    files.require_writable(path)


def save(path: str, draw: Callable[[], "Figure"]) -> None:
    """Call `draw` under our style, and write its figure so that equal input gives equal bytes."""
    from matplotlib import font_manager, rc_context

    installed = set(font_manager.get_font_names())
    style: dict[Any, Any] = {
        "text.parse_math": False,  # A label such as $x$ stays text.
        "text.usetex": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "nawrotzki",
        "font.family": [*(font for font in _FONTS if font in installed), "sans-serif"],
    }
    kind = Path(path).suffix.lower().removeprefix(".")
    image = io.BytesIO()
    # The warnings of matplotlib are about its own layout and fonts. Only one concerns the user.
    with rc_context(style), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
        draw().savefig(image, format=kind, dpi=110, bbox_inches="tight", metadata=metadata)
    if kind == "png" and any("missing from" in str(warning.message) for warning in caught):
        logging.getLogger("nawrotzki").warning(
            "No installed font has every character of the labels. An .svg file keeps them as text."
        )
    files.write(path, image.getvalue())
