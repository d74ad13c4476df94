"""Back-to-front order for flat pieces, by binary space partition. Twin of canvas/order.js.

Sorting by depth fails for an arrow through a plane: each is partly in front of the other. So one
face's plane cuts everything else in two, and the far side is painted first, then the face, then
the near side. Each side is ordered in the same way.
"""

import math
from dataclasses import dataclass, replace

Point = tuple[float, float, float]  # pixels: right, down, and towards the viewer

_TOUCHING = 0.05  # pixels; anything this close to a plane lies in it


@dataclass(slots=True)
class Piece:
    kind: str  # "face", "head", "line" or "dot"
    points: list[Point]
    colour: tuple[float, ...]
    opacity: float = 1
    width: float = 0
    normal: Point = (0, 0, 0)  # of a face: unit, and towards the viewer
    area: float = 0


def normal_of(points: list[Point]) -> tuple[Point, float]:
    """A polygon's unit normal on the viewer's side, and its area, by Newell's sums."""
    x = y = z = 0.0
    for (ax, ay, az), (bx, by, bz) in zip(points, points[1:] + points[:1], strict=True):
        x += (ay - by) * (az + bz)
        y += (az - bz) * (ax + bx)
        z += (ax - bx) * (ay + by)
    size = math.hypot(x, y, z)
    scale = math.copysign(1 / size, z) if size else 0
    return (x * scale, y * scale, z * scale), size / 2


def between(a: Point, b: Point, t: float) -> Point:
    return a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])


def _part(piece: Piece, heights: list[float]) -> Piece:
    """What is left of a piece where the heights of its points are positive."""
    points, kept = piece.points, []
    for i, (point, height) in enumerate(zip(points, heights, strict=True)):
        if height >= 0:
            kept.append(point)
        j = (i + 1) % len(points)
        if height * heights[j] < 0 and (j or piece.kind != "line"):
            kept.append(between(point, points[j], height / (height - heights[j])))
    return replace(piece, points=kept)


def _depth(piece: Piece) -> float:
    """Within one cell of the partition dots go on top, and the rest by depth, to half a pixel."""
    depth = sum(point[2] for point in piece.points) / len(piece.points)
    return round(2 * (depth + (12 if piece.kind == "dot" else 0)))


def back_to_front(pieces: list[Piece]) -> list[Piece]:
    ordered: list[Piece] = []
    stack = [(False, pieces)]
    while stack:
        done, group = stack.pop()
        faces = [piece for piece in group if piece.kind == "face"]
        if done or not faces:
            ordered += faces + sorted((p for p in group if p.kind != "face"), key=_depth)
            continue
        wall = max(faces, key=lambda face: face.area)
        (nx, ny, nz), (wx, wy, wz) = wall.normal, wall.points[0]
        offset = nx * wx + ny * wy + nz * wz
        far, within, near = [], [], []
        for piece in group:
            heights = [nx * x + ny * y + nz * z - offset for x, y, z in piece.points]
            if piece.kind == "head":  # turned to face the viewer, so only its middle is true
                heights = [sum(heights) / 3]
            behind, ahead = min(heights) < -_TOUCHING, max(heights) > _TOUCHING
            if piece is wall or (piece.kind == "face" and not (behind or ahead)):
                within.append(piece)
            elif behind and ahead:
                far.append(_part(piece, [-height for height in heights]))
                near.append(_part(piece, heights))
            else:  # a line or a dot that lies in the wall is drawn over it
                (far if behind else near).append(piece)
        stack += [(False, near), (True, within), (False, far)]
    return ordered
