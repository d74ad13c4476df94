"""The controls that `explore` can put under a picture."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import ipywidgets as widgets

_LABEL = {"description_width": "104px"}
_BUTTONS = {"flex": "none", "width": "84px"}


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high` that starts at `value`.

    The function gets an int if all four numbers are ints. `play` adds a button that runs it.
    """

    value: float
    low: float
    high: float
    step: float = 0.01
    _: KW_ONLY
    label: str = ""
    play: bool = False

    def __post_init__(self) -> None:
        if not (self.low <= self.value <= self.high and self.low < self.high and self.step > 0):
            raise ValueError(f"a slider needs low ≤ value ≤ high and a positive step: {self}")

    def _widget(self, name: str) -> Any:
        whole = all(isinstance(x, int) for x in (self.value, self.low, self.high, self.step))
        decimals = len(f"{self.step:.6f}".rstrip("0").partition(".")[2])
        return (widgets.IntSlider if whole else widgets.FloatSlider)(
            value=self.value,
            min=self.low,
            max=self.high,
            step=self.step,
            description=self.label or name,
            readout_format=f".{decimals}f",
            style=_LABEL,
            layout={"flex": "1 1 auto", "width": "auto", "min_width": "0"},
        )

    def _argument(self, widget: Any) -> object:
        return widget.value


@dataclass(frozen=True)
class Angle(Slider):
    """A slider in degrees. The function gets radians."""

    value: float = 0
    low: float = -180
    high: float = 180
    step: float = 1

    def _widget(self, name: str) -> Any:
        slider = super()._widget(name)
        slider.description += " (°)"
        return slider

    def _argument(self, widget: Any) -> object:
        return math.radians(widget.value)


@dataclass(frozen=True)
class Choice:
    """One of several options, starting at the first. A mapping gives each label its value."""

    options: Iterable[object] | Mapping[str, object]
    _: KW_ONLY
    label: str = ""

    def __post_init__(self) -> None:
        options = self.options
        named = dict(options) if isinstance(options, Mapping) else {x: x for x in options}
        if not named:
            raise ValueError("a choice needs at least one option")
        object.__setattr__(self, "options", named)

    def _widget(self, name: str) -> Any:
        labels = [str(option) for option in self.options]
        return widgets.Dropdown(options=labels, description=self.label or name, style=_LABEL)

    def _argument(self, widget: Any) -> object:
        assert isinstance(self.options, Mapping)
        return list(self.options.values())[widget.index]


@dataclass(frozen=True)
class Toggle:
    """A tick box. The function gets True or False."""

    value: bool = False
    _: KW_ONLY
    label: str = ""

    def _widget(self, name: str) -> Any:
        return widgets.Checkbox(self.value, description=self.label or name, style=_LABEL)

    def _argument(self, widget: Any) -> object:
        return widget.value


Control = Slider | Choice | Toggle


def player(slider: Any) -> Any:
    """Play and stop buttons that run `slider` on from wherever it stands, round and round.

    The clock ticks in the browser, which holds ticks back while the kernel is busy.
    """
    start, steps = slider.value, round((slider.max - slider.min) / slider.step)
    # A lap takes about six seconds, or longer if there are only a few steps to look at.
    stride = max(1, steps // 120)
    interval = min(900, 6000 * stride // max(steps, 1))
    play = widgets.Play(max=10**9, interval=interval, show_repeat=False, layout=_BUTTONS)

    def advance(change: Mapping[str, int]) -> None:
        if change["new"] and not play.playing:  # a tick that was on its way when Reset came
            return
        at = round((slider.value - slider.min) / slider.step)
        at = (at + stride * (change["new"] - change["old"])) % (steps + 1)
        slider.value = slider.min + at * slider.step if change["new"] else start

    play.observe(advance, "value")
    return play
