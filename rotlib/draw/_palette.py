"""The course's colours, named for what they mean. The hues follow Okabe and Ito's
colour-blind-safe set, darkened or lightened until text in them reads on each theme."""

import re

_BLUE = ("#0068a8", "#5cb3f0")
_VERMILION = ("#c84f00", "#ff8f4d")
_GREEN = ("#00805d", "#35c99b")
_PURPLE = ("#a23f8a", "#e597cf")
_GOLD = ("#9a6d00", "#eebb3c")
_SKY = ("#2b8fc4", "#8fd3f7")

# name: (on the light theme, on the dark theme)
PALETTE = {
    "ink": ("#22262b", "#e8eaed"),
    "guide": ("#6f767e", "#9aa1a9"),
    "faint": ("#d3d7dc", "#40454b"),
    "paper": ("#ffffff", "#111111"),
    "body": ("#cfd9e4", "#c3ccd6"),
    "x": _VERMILION,
    "y": _GREEN,
    "z": _BLUE,
    "vector": _BLUE,
    "result": _VERMILION,
    "second": _GREEN,
    "axis": _PURPLE,
    "angle": _GOLD,
    "plane": _SKY,
}


def shades(colour: str) -> tuple[str, str]:
    """A palette name or `#rrggbb` as its light and dark shades."""
    if colour in PALETTE:
        return PALETTE[colour]
    if isinstance(colour, str) and re.fullmatch(r"#[0-9a-fA-F]{6}", colour):
        return colour, colour
    raise ValueError(f"colour must be '#rrggbb' or one of {', '.join(PALETTE)}; not {colour!r}")
