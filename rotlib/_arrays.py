"""Small array operations that let a formula for one vector serve a whole stack of them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def dot(a: Array, b: Array) -> Array:
    """The dot product over the last axis, which is kept so that `dot(v, n) * n` broadcasts."""
    product: Array = np.einsum("...i,...i->...", a, b)[..., None]
    return product


def length(v: Array) -> Array:
    """The length over the last axis, which is kept."""
    with np.errstate(over="ignore", under="ignore"):
        size = np.sqrt(dot(v, v))
    # Squares overflow above 1e154 and lose digits below 1e-154. hypot does neither, but is slow.
    extreme = (size[..., 0] < 1e-140) | (size[..., 0] > 1e140)
    if extreme.any():
        size[extreme] = np.hypot.reduce(np.abs(v[extreme]), axis=-1, keepdims=True)
    return size


def unit(v: Array, fallback: ArrayLike) -> Array:
    """`v` scaled to length 1, and `fallback` wherever `v` is zero."""
    size = length(v)
    if size.all():
        return v / size
    return np.where(size == 0, fallback, v / np.where(size == 0, 1, size))


def components(v: Array) -> Array:
    """The last axis moved to the front, for `x, y, z = components(v)`."""
    return np.moveaxis(v, -1, 0)


def entries(R: Array) -> Array:
    """The last two axes moved to the front, so that `entries(R)[i, j]` is a stack of numbers."""
    return np.moveaxis(R, (-2, -1), (0, 1))


def vector_of(*parts: ArrayLike) -> Array:
    """Vectors from their components, each a number or a stack of numbers."""
    return np.stack(np.broadcast_arrays(*parts), axis=-1, dtype=np.float64)


def matrix_of(*rows: Sequence[ArrayLike]) -> Array:
    """Matrices from their rows of entries, each a number or a stack of numbers."""
    flat = vector_of(*(entry for row in rows for entry in row))
    return flat.reshape(*flat.shape[:-1], len(rows), len(rows[0]))


def transpose(R: Array) -> Array:
    return np.swapaxes(R, -1, -2)
