"""The worst error near each singular case, against 50-digit truth, in units of 2⁻⁵².

    python tools/accuracy.py

Each case is tried at distances 1e-1, 1e-2, … 1e-15, in seeded random directions. The truth comes
from mpmath: matrices from its matrix exponential, not from the formulas under test.
"""

import itertools
import warnings
from collections.abc import Callable, Iterator

import mpmath as mp
import numpy as np
from scipy.spatial.transform import RigidTransform, Rotation

import rotlib as rl

mp.mp.dps = 50
LIMIT = 16
Errors = Iterator[tuple[float, float]]  # ours, and SciPy's


def doubles(x: mp.matrix) -> np.ndarray:
    return np.array(x.tolist(), dtype=float).squeeze()


def error(found: np.ndarray, truth: mp.matrix, scale: float = 1) -> float:
    return float(max(abs(x) for x in mp.matrix(found.tolist()) - truth) / scale * 2**52)


def hat(v: mp.matrix) -> mp.matrix:
    return mp.matrix([[0, -v[2], v[1]], [v[2], 0, -v[0]], [-v[1], v[0], 0]])


def samples(count: int) -> Iterator[tuple[mp.mpf, mp.matrix, np.random.Generator]]:
    """A distance, a unit vector, and a generator for anything else."""
    rng = np.random.default_rng(0)
    for power, _ in itertools.product(range(1, 16), range(count)):
        v = mp.matrix(rng.normal(size=3).tolist())
        yield mp.mpf(10) ** -power, v / mp.norm(v), rng


def _logarithms(rotvec: mp.matrix, scale: float) -> Errors:
    R = doubles(mp.expm(hat(rotvec)))
    theirs = error(Rotation.from_matrix(R).as_rotvec(), rotvec, scale)
    yield error(rl.axis_angle.log(R), rotvec, scale), theirs
    yield error(rl.quaternion.to_rotvec(rl.quaternion.from_matrix(R)), rotvec, scale), theirs


def log_near_zero_relative(count: int) -> Errors:
    for gap, n, _ in samples(count):
        yield from _logarithms(gap * n, gap)


def log_near_half_turn(count: int) -> Errors:
    for gap, n, _ in samples(count):
        yield from _logarithms((mp.pi - gap) * n, 1)


def nearly_opposite_vectors(count: int) -> Errors:
    """The whole matrix is compared, so the axis must be right too."""
    for gap, n, rng in samples(count):
        a = doubles(n) * rng.uniform(0.5, 2)
        b = (float(gap) * rng.normal(size=3) - doubles(n)) * rng.uniform(0.5, 2)
        exact_a, exact_b = mp.matrix(a.tolist()), mp.matrix(b.tolist())
        cross = hat(exact_a) * exact_b
        angle = mp.atan2(mp.norm(cross), mp.fdot(exact_a, exact_b))
        truth = mp.expm(hat(cross * angle / mp.norm(cross)))
        theirs = error(Rotation.align_vectors(b, a)[0].as_matrix(), truth)
        yield error(rl.quaternion.to_matrix(rl.quaternion.between(a, b)), truth), theirs
        yield error(rl.rotor.to_matrix(rl.rotor.between(a, b)), truth), theirs


def euler_angles_near_lock(count: int) -> Errors:
    """Each sample takes the next of the 24 conventions, and either side of either lock."""
    sequences = ["".join(s) for s in itertools.product("xyz", repeat=3) if s[0] != s[1] != s[2]]
    conventions = itertools.cycle(itertools.product(sequences, ["intrinsic", "extrinsic"]))

    def rebuilt(angles: list[mp.mpf], axes: str, frame: str) -> mp.matrix:
        turns = [hat(mp.eye(3)[:, "xyz".index(c)]) * t for c, t in zip(axes, angles, strict=True)]
        first, second, third = map(mp.expm, turns)
        return first * second * third if frame == "intrinsic" else third * second * first

    for (gap, _, rng), (axes, frame) in zip(samples(count), conventions, strict=False):
        lock = mp.pi * (int(rng.integers(2)) - (0 if axes[0] == axes[2] else 0.5))
        first, last = rng.uniform(-3, 3, 2).tolist()
        truth = rebuilt([first, lock + gap * int(rng.choice([-1, 1])), last], axes, frame)
        with warnings.catch_warnings(action="ignore"):
            spelling = axes.upper() if frame == "intrinsic" else axes
            theirs = Rotation.from_matrix(doubles(truth)).as_euler(spelling)
        ours = rl.euler.from_matrix(doubles(truth), axes, frame=frame)
        both = (doubles(rebuilt(angles.tolist(), axes, frame)) for angles in (ours, theirs))
        yield error(next(both), truth), error(next(both), truth)


def _screws(count: int) -> Iterator[tuple[np.ndarray, mp.matrix]]:
    """A twist whose linear part has length 1, and its exact 4×4 matrix."""
    for gap, n, rng in samples(count):
        slide = rng.normal(size=3)
        twist = np.append(doubles(gap * n), slide / np.linalg.norm(slide))
        generator = mp.zeros(4)
        generator[:3, :3] = hat(mp.matrix(twist[:3].tolist()))
        generator[:3, 3] = mp.matrix(twist[3:].tolist())
        yield twist, mp.expm(generator)


def screw_exp_near_a_slide(count: int) -> Errors:
    for twist, T in _screws(count):
        theirs = RigidTransform.from_exp_coords(twist).as_matrix()
        yield error(rl.motor.to_matrix(rl.motor.exp(twist)), T), error(theirs, T)


def screw_log_near_a_slide(count: int) -> Errors:
    for twist, T in _screws(count):
        ours, truth = rl.motor.log(rl.motor.from_matrix(doubles(T))), mp.matrix(twist.tolist())
        theirs = RigidTransform.from_matrix(doubles(T)).as_exp_coords()
        yield error(ours, truth), error(theirs, truth)


CASES: list[Callable[[int], Errors]] = [
    log_near_zero_relative,
    log_near_half_turn,
    nearly_opposite_vectors,
    euler_angles_near_lock,
    screw_exp_near_a_slide,
    screw_log_near_a_slide,
]

if __name__ == "__main__":
    print(f"{'worst of 48 at each distance':30}{'rotlib':>8}{'SciPy':>10}")
    for case in CASES:
        ours, theirs = np.max(list(case(48)), axis=0)
        print(f"{case.__name__.replace('_', ' '):30}{ours:8.1f}{theirs:10.3g}")
