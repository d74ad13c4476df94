"""The live painter's Python half. The painting is done by the scripts in `canvas/`."""

import json
from pathlib import Path

import anywidget
import traitlets

from ._data import Data

_FOLDER = Path(__file__).parent / "canvas"
# anywidget loads one module from a string, where imports cannot be resolved: so they are joined.
_SCRIPTS = ("order.js", "project.js", "labels.js", "paint.js", "widget.js")


class Canvas(anywidget.AnyWidget):
    _esm = "\n".join((_FOLDER / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    _css = (_FOLDER / "widget.css").read_text(encoding="utf-8")
    # As text, since ipywidgets would search every nested list of a dict for binary buffers.
    figure = traitlets.Unicode().tag(sync=True)
    resets = traitlets.Int().tag(sync=True)

    def paint(self, data: Data) -> None:
        self.figure = json.dumps(data, separators=(",", ":"), allow_nan=False)

    def reset_view(self) -> None:
        self.resets += 1
