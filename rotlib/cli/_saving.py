"""What JupyterLab does to a notebook as it saves it, when `rotlib start` has launched it."""

from typing import Any

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def keep_pictures(model: dict[str, Any], **_: object) -> None:
    """Save each demo as its picture. Its widget dies with the kernel, and a reopened notebook
    would show "model not found" in its place."""
    if model["type"] == "notebook":
        for cell in (model.get("content") or {}).get("cells", []):
            for output in cell.get("outputs", []):
                if "image/png" in output.get("data", {}):
                    output["data"].pop(_WIDGET_VIEW, None)
