"""The speed of the mathematics, beside SciPy, pytransform3d and kingdon in the same run.

    python tools/bench_maths.py

Every time is the best of several, from arrays to arrays, input checks included. It exits with
status 1 if a target is missed.
"""

import statistics
import subprocess
import sys
import timeit
import tracemalloc
from collections.abc import Callable

import kingdon
import numpy as np
import pytransform3d.batch_rotations as batch
from scipy.spatial.transform import Rotation

import rotlib as rl

COUNT = 100_000
Job = Callable[[], object]


def best(*jobs: Job, repeat: int = 9) -> list[float]:
    """Milliseconds for each job, taken in turn so that all meet the same conditions."""
    rounds = [[timeit.timeit(job, number=1) for job in jobs] for _ in range(repeat)]
    return [1000 * min(times) for times in zip(*rounds, strict=True)]


def conversions(count: int) -> dict[str, list[Job]]:
    """Ours, SciPy's and, where it has a batch form, pytransform3d's."""
    turns = Rotation.random(count, rng=0)
    q, R, v = turns.as_quat(scalar_first=True), turns.as_matrix(), turns.as_rotvec()
    p, angles = q[::-1].copy(), turns.as_euler("ZYX")

    def theirs(q: np.ndarray) -> Rotation:
        return Rotation.from_quat(q, scalar_first=True)

    return {
        "quaternion to matrix": [
            lambda: rl.quaternion.to_matrix(q),
            lambda: theirs(q).as_matrix(),
            lambda: batch.matrices_from_quaternions(q),
        ],
        "matrix to quaternion": [
            lambda: rl.quaternion.from_matrix(R),
            lambda: Rotation.from_matrix(R).as_quat(scalar_first=True),
            lambda: batch.quaternions_from_matrices(R),
        ],
        "rotation vector to matrix": [
            lambda: rl.axis_angle.exp(v),
            lambda: Rotation.from_rotvec(v).as_matrix(),
            lambda: batch.matrices_from_compact_axis_angles(v),
        ],
        "matrix to rotation vector": [
            lambda: rl.axis_angle.log(R),
            lambda: Rotation.from_matrix(R).as_rotvec(),
            lambda: batch.axis_angles_from_matrices(R),
        ],
        "Euler angles to matrix": [
            lambda: rl.euler.to_matrix(angles, "zyx", frame="intrinsic"),
            lambda: Rotation.from_euler("ZYX", angles).as_matrix(),
            lambda: batch.active_matrices_from_intrinsic_euler_angles(2, 1, 0, angles),
        ],
        "matrix to Euler angles": [
            lambda: rl.euler.from_matrix(R, "zyx", frame="intrinsic"),
            lambda: Rotation.from_matrix(R).as_euler("ZYX"),
        ],
        "quaternion product": [
            lambda: rl.quaternion.multiply(p, q),
            lambda: (theirs(p) * theirs(q)).as_quat(scalar_first=True),
            lambda: batch.batch_concatenate_quaternions(p, q),
        ],
    }


def moving_points(count: int) -> list[Job]:
    """Ours and kingdon's, each on a motor and points already in its own form."""
    xyz = np.random.default_rng(0).normal(size=(count, 3))
    M, points = rl.motor.exp([0.1, 0.2, 0.3, 1, 2, 3]), rl.pga.point(xyz)
    algebra = kingdon.Algebra(3, 0, 1)
    motor = algebra.evenmv(list(rl.pga.components(M)))
    theirs = algebra.vector([np.ones(count), *xyz.T.copy()]).dual()
    return [lambda: rl.motor.apply(M, points), lambda: motor >> theirs]


def peak_memory(job: Job) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def import_times(*statements: str) -> list[float]:
    """Milliseconds in a new interpreter, less the interpreter's own start."""
    script = "import time; start = time.perf_counter(); {}; print(time.perf_counter() - start)"
    commands = [[sys.executable, "-c", script.format(statement)] for statement in statements]
    rounds = [[float(subprocess.check_output(command)) for command in commands] for _ in range(11)]
    return [1000 * min(times) for times in zip(*rounds, strict=True)]


def main() -> None:
    print(f"{f'ms for {COUNT:,}':28}{'rotlib':>8}{'SciPy':>8}{'ratio':>7}{'pytransform3d':>15}")
    ratios = []
    for name, jobs in conversions(COUNT).items():
        ours, scipy, *other = best(*jobs)
        ratios.append(ours / scipy)
        last = f"{other[0]:15.1f}" if other else ""
        print(f"{name:28}{ours:8.1f}{scipy:8.1f}{ours / scipy:7.2f}{last}")
    ours, theirs = best(*moving_points(COUNT), repeat=25)
    print(f"one motor moves the points: {ours:.2f} ms, and kingdon {theirs:.2f} ms")

    small, large = (
        [jobs[0] for jobs in [*conversions(count).values(), moving_points(count)]]
        for count in (COUNT // 10, 10 * COUNT)
    )
    time_growth = sum(best(*large, repeat=3)) / sum(best(*small))
    memory_growth = max(peak_memory(b) / peak_memory(a) for a, b in zip(small, large, strict=True))
    modules = "axis_angle, euler, fit, ga, matrix, motor, pga, plane, quaternion, reflection, rotor"
    numpy, bare, whole = import_times(
        "import numpy", "import rotlib", f"from rotlib import {modules}"
    )

    results = [
        ("time over SciPy's, geometric mean", statistics.geometric_mean(ratios), 0.5),
        ("time over kingdon's", ours / theirs, 1),
        # From 10,000 to 1,000,000. Linear is 1, but only the small arrays fit the cache.
        ("time grows as this power", np.log10(time_growth) / 2, 1.3),
        ("memory grows as this power, at worst", np.log10(memory_growth) / 2, 1.04),
        ("import rotlib over import numpy", bare / numpy, 1.3),
        ("the same with all the mathematics", whole / numpy, 1.3),
    ]
    for name, value, limit in results:
        print(f"{name:38}{value:6.2f}   at most {limit:<5}{'' if value <= limit else '  MISSED'}")
    sys.exit(any(value > limit for _, value, limit in results))


if __name__ == "__main__":
    main()
