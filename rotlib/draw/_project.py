"""From a panel's items to flat pieces on the screen. Twin of canvas/project.js."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ._data import Data
from ._order import Piece, Point, back_to_front, between, normal_of

_LIGHT = (-0.35, -0.55, 0.76)  # from above the viewer's left shoulder
_DASH, _GAP = 5, 5
_LONGEST = 14  # pixels; short pieces of crossing lines sort rightly by their middles


class Camera:
    """An orthographic view, so that parallel lines stay parallel and lengths compare."""

    def __init__(self, panel: Data, width: float) -> None:
        across, up = panel["reach"]
        self.width, self.height, self.scale = width, width * up / across, width / (2 * across)
        self._centre = np.array(panel["centre"])
        azimuth, elevation = np.radians(panel["view"] if panel["dim"] == 3 else (-90, 90))
        ca, sa, ce, se = np.cos(azimuth), np.sin(azimuth), np.cos(elevation), np.sin(elevation)
        self.rows = np.array([[-sa, ca, 0], [se * ca, se * sa, -ce], [ce * ca, ce * sa, se]])

    def __call__(self, points: ArrayLike) -> list[Point]:
        seen = self.scale * (np.asarray(points) - self._centre) @ self.rows.T
        return [(x + self.width / 2, y + self.height / 2, z) for x, y, z in seen.tolist()]


def rgb(shades: tuple[str, str]) -> tuple[float, ...]:
    return tuple(int(shades[0][i : i + 2], 16) / 255 for i in (1, 3, 5))


def _span(a: Point, b: Point) -> float:
    return math.hypot(b[0] - a[0], b[1] - a[1])


def _arrowhead(path: list[Point], width: float) -> tuple[list[Point], list[Point]]:
    """The shaft, cut short, and the triangle that faces the viewer at its end."""
    total = sum(_span(a, b) for a, b in pairwise(path))
    if total < 1:
        return path, []
    size = min(6 + 2.6 * width, 0.7 * total)
    tip, shaft, left = path[-1], list(path), size
    while (span := _span(shaft[-2], shaft[-1])) < left:
        left -= span
        shaft.pop()
    base = shaft[-1] = between(shaft[-1], shaft[-2], left / span)
    dx, dy = 0.36 * (base[1] - tip[1]), 0.36 * (tip[0] - base[0])
    return shaft, [
        tip,
        (base[0] + dx, base[1] + dy, base[2]),
        (base[0] - dx, base[1] - dy, base[2]),
    ]


def _segments(path: list[Point], dashed: bool, longest: float) -> Iterator[list[Point]]:
    travelled = 0.0
    for a, b in pairwise(path):
        span = _span(a, b)
        if dashed and 0 < span < 1e4:
            start = -(travelled % (_DASH + _GAP))
            while start < span:
                if start + _DASH > 0:
                    ends = max(start, 0), min(start + _DASH, span)
                    yield [between(a, b, end / span) for end in ends]
                start += _DASH + _GAP
        else:
            count = min(max(math.ceil(span / longest), 1), 100)
            for i in range(count):
                yield [between(a, b, i / count), between(a, b, (i + 1) / count)]
        travelled += span


def _pieces(item: Data, camera: Camera, solid: bool) -> Iterator[Piece]:
    points, colour = camera(item["points"]), rgb(item["colour"])
    if item["kind"] == "stroke":
        shaft, head = _arrowhead(points, item["width"]) if item["head"] else (points, [])
        for segment in _segments(shaft, item["dashed"], _LONGEST if solid else math.inf):
            yield Piece("line", segment, colour, width=item["width"])
        if head:
            yield Piece("head", head, colour)
    elif item["kind"] == "dots":
        for point in points:
            yield Piece("dot", [point], colour, width=2 * item["size"])
    elif item["kind"] == "ball":
        (x, y, z), r = points[0], item["radius"] * camera.scale
        turns = np.linspace(0, 2 * np.pi, 73)
        rim = [(x + r * math.cos(t), y + r * math.sin(t), z) for t in turns]
        yield Piece("face", rim[:-1], colour, item["opacity"], 0, (0, 0, 1), math.pi * r * r)
        for a, b in pairwise(rim):
            yield Piece("line", [a, b], colour, width=0.8)
    elif item["kind"] == "faces":
        for face in item["faces"]:
            corners = [points[i] for i in face]
            normal, area = normal_of(corners)
            lit = max(0, sum(n * light for n, light in zip(normal, _LIGHT, strict=True)))
            shade = 0.58 + 0.42 * lit if item["shaded"] else 1
            if area > 0.01 or not solid:
                tint = tuple(shade * c for c in colour)
                yield Piece("face", corners, tint, item["opacity"], 0, normal, area)


def project(panel: Data, camera: Camera) -> list[Piece]:
    """Everything but labels and images, in the order to paint it."""
    solid = panel["dim"] == 3
    pieces = [piece for item in panel["items"] for piece in _pieces(item, camera, solid)]
    return back_to_front(pieces) if solid else pieces
