"""`rotlib grade` on 30 and on 300 simulated submissions, beside bare `pytest --nbval-lax`.

    python tools/bench_grading.py [SMALL LARGE]

Every submission is the solution of sheet 04, made unique so that no stored result is reused.
Every other one has a transposed matrix. Both tools get all the cores.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
from notebooks import ROOT

JOBS = os.cpu_count() or 1


def make_class(folder: Path, count: int) -> list[Path]:
    solution = (ROOT / "solutions/04_rodrigues.ipynb").read_text(encoding="utf-8")
    folder.mkdir()
    for i in range(count):
        text = solution.replace("import numpy as np", f"import numpy as np  # {i}")
        text = text.replace("+ np.sin(angle) * K", "- np.sin(angle) * K", i % 2)
        (folder / f"student{i}_{1000 + i}_{5000 + i}_04.ipynb").write_text(text, encoding="utf-8")
    return sorted(folder.iterdir())


def grade(folder: Path, count: int) -> tuple[float, float]:
    """Seconds per submission, and the peak memory of the grader and its kernels in MB."""
    make_class(folder, count)
    out = folder.with_suffix(".out")
    command = [sys.executable, "-m", "rotlib", "grade", folder, "--out", out, f"--jobs={JOBS}"]
    start, peak = time.perf_counter(), 0
    grader = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while grader.poll() is None:
        with contextlib.suppress(psutil.Error):
            family = [grader, *grader.children(recursive=True)]
            peak = max(peak, sum(process.memory_info().rss for process in family))
        time.sleep(0.25)
    taken = time.perf_counter() - start
    grades = (out / "grades.csv").read_text(encoding="utf-8")
    if (grades.count(",7,7,graded"), grades.count(",6,7,graded")) != (
        count - count // 2,
        count // 2,
    ):
        sys.exit(f"The marks are wrong:\n{grades}")
    return taken / count, peak / 1e6


def bare(folder: Path, count: int) -> float:
    def run(path: Path) -> None:
        command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", path.name]
        # Without the plugins of this project's own tests, which a lecturer would not have.
        command += ["-p", "no:hypothesispytest", "-p", "no:xdist"]
        subprocess.run(command, cwd=folder, capture_output=True)

    paths, start = make_class(folder, count), time.perf_counter()
    with ThreadPoolExecutor(JOBS) as pool:
        list(pool.map(run, paths))
    return (time.perf_counter() - start) / count


def main() -> None:
    small, large = map(int, sys.argv[1:] or (30, 300))
    with tempfile.TemporaryDirectory() as scratch:
        plain = bare(Path(scratch, "bare"), small)
        few, many = grade(Path(scratch, "small"), small), grade(Path(scratch, "large"), large)
    print(f"bare nbval      {plain:5.2f} s each, {JOBS} at a time")
    for count, (each, memory) in [(small, few), (large, many)]:
        print(f"{count:3} submissions {each:5.2f} s each, {count * each:4.0f} s, {memory:4.0f} MB")
    results = [
        ("time over bare nbval's", few[0] / plain, 1.3),
        ("time each, large class over small", many[0] / few[0], 1.2),
        ("peak memory, large class over small", many[1] / few[1], 1.2),
    ]
    for name, value, limit in results:
        print(f"{name:38}{value:6.2f}   at most {limit}{'' if value <= limit else '  MISSED'}")
    sys.exit(any(value > limit for _, value, limit in results))


if __name__ == "__main__":
    main()
