"""Plane rotations and axis-angle, against SciPy and worked examples."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from rotlib import axis_angle, matrix, plane

RNG = np.random.default_rng(0)
ROTATIONS = Rotation.random(200, rng=RNG)
VECTORS, ANGLES = RNG.normal(size=(200, 3)), RNG.uniform(-3.1, 3.1, 200)


def test_a_plane_rotation_is_a_complex_product():
    z, c = VECTORS[:, 0] + 1j * VECTORS[:, 1], 1 + 2j
    turned = c + np.exp(1j * ANGLES) * (z - c)
    assert_allclose(plane.rotate(VECTORS[:, :2], ANGLES, [1, 2]) @ [1, 1j], turned)
    assert_allclose(plane.matrix(ANGLES) @ [1, 2] @ [1, 1j], c * np.exp(1j * ANGLES))
    assert_allclose(plane.angle_between(VECTORS[:, :2], [1, 2]), np.angle(c / z))


def test_opposite_arrows_are_plus_pi_apart():
    assert plane.angle_between([-1, 0], [1, 0]) == plane.angle_between([1, 0], [-1, 0]) == np.pi


def test_three_shears_make_any_turn_but_a_half_turn():
    angles = np.append(ANGLES, [0, 2 * np.pi, 4.0])
    first, second, third = plane.shears(angles)
    assert_allclose(third @ second @ first @ [1, 0] @ [1, 1j], np.exp(1j * angles), atol=1e-12)
    assert_allclose(third @ second @ first @ [0, 1] @ [1, 1j], 1j * np.exp(1j * angles), atol=1e-12)
    for half_turn in (np.pi, -np.pi, 3 * np.pi):
        with pytest.raises(ValueError, match="half turn"):
            plane.shears(half_turn)


@pytest.mark.parametrize("axis", "xyz")
def test_turns_about_the_axes_agree_with_scipy(axis):
    theirs = Rotation.from_euler(axis, ANGLES[:, None]).as_matrix()
    assert_allclose(getattr(matrix, f"about_{axis}")(ANGLES), theirs, atol=1e-15)


def test_hat_is_the_cross_product():
    assert_allclose(matrix.hat(VECTORS) @ [1, 2, 3], np.cross(VECTORS, [1, 2, 3]), atol=1e-14)


def test_axis_angle_agrees_with_scipy():
    rotvecs, matrices = ROTATIONS.as_rotvec(), ROTATIONS.as_matrix()
    angles = ROTATIONS.magnitude()
    assert_allclose(axis_angle.exp(rotvecs), matrices, atol=1e-14)
    assert_allclose(axis_angle.to_matrix(rotvecs, angles), matrices, atol=1e-14)
    assert_allclose(axis_angle.log(matrices), rotvecs, atol=1e-14)
    turned = axis_angle.rotate(VECTORS, rotvecs, angles)
    assert_allclose(turned, ROTATIONS.apply(VECTORS), atol=1e-14)


def test_the_logarithm_holds_at_no_turn_and_at_a_half_turn():
    assert_allclose(axis_angle.log(np.eye(3)), 0)
    half_turn = axis_angle.log([[-1, 0, 0], [0, 0, 1], [0, 1, 0]])
    assert_allclose(np.abs(half_turn), [0, np.pi / 2**0.5, np.pi / 2**0.5])


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: axis_angle.log(-np.eye(3)), "R is a reflection"),
        (lambda: axis_angle.log([np.eye(3), 2 * np.eye(3)]), r"R\[1\] is not orthogonal"),
        (lambda: axis_angle.to_matrix([0, 0, 0], 1), "axis has zero length"),
        (lambda: axis_angle.rotate([1, 0], [0, 0, 1], 1), "v must have shape"),
        (lambda: plane.matrix(np.nan), "angle is NaN"),
        (lambda: plane.matrix("1"), "angle must hold real numbers"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
