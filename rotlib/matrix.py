"""Rotation matrices. They act on column vectors, so `B @ A` does A first."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, components, matrix_of
from ._inputs import scalars, vectors

__all__ = ["about_x", "about_y", "about_z", "hat"]


def about_x(angle: ArrayLike) -> Array:
    """The turn about the x axis, from y towards z: shape (...) to (..., 3, 3).

    >>> (about_x(np.pi / 2) @ [0, 1, 0]).round(12)
    array([0., 0., 1.])
    """
    angle = scalars(angle, "angle")
    cos, sin = np.cos(angle), np.sin(angle)
    return matrix_of([1, 0, 0], [0, cos, -sin], [0, sin, cos])


def about_y(angle: ArrayLike) -> Array:
    """The turn about the y axis, from z towards x: shape (...) to (..., 3, 3).

    >>> (about_y(np.pi / 2) @ [0, 0, 1]).round(12)
    array([1., 0., 0.])
    """
    angle = scalars(angle, "angle")
    cos, sin = np.cos(angle), np.sin(angle)
    return matrix_of([cos, 0, sin], [0, 1, 0], [-sin, 0, cos])


def about_z(angle: ArrayLike) -> Array:
    """The turn about the z axis, from x towards y: shape (...) to (..., 3, 3).

    >>> (about_z(np.pi / 2) @ [1, 0, 0]).round(12)
    array([0., 1., 0.])
    """
    angle = scalars(angle, "angle")
    cos, sin = np.cos(angle), np.sin(angle)
    return matrix_of([cos, -sin, 0], [sin, cos, 0], [0, 0, 1])


def hat(v: ArrayLike) -> Array:
    """The matrix K with `K @ x == np.cross(v, x)` (lesson 04): shape (..., 3) to (..., 3, 3).

    >>> hat([1, 2, 3])
    array([[ 0., -3.,  2.],
           [ 3.,  0., -1.],
           [-2.,  1.,  0.]])
    """
    x, y, z = components(vectors(v, "v"))
    return matrix_of([0, -z, y], [z, 0, -x], [-y, x, 0])
