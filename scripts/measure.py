"""The time and memory of a Python process, for the benchmarks beside this file."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    peak_megabytes: float
    output: str
    cpu_seconds: float


def run_child(arguments: list[str]) -> Run:
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    output = child.stdout.read() if child.stdout else ""
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(arguments)} failed:\n{output}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(time.perf_counter() - start, megabytes, output, usage.ru_utime + usage.ru_stime)


def typical_run(arguments: list[str], written: Path | None = None) -> Run:
    """The median of three. `written` is removed after each, so that no run pays for freeing it."""
    runs = []
    for _ in range(3):
        runs.append(run_child(arguments))
        if written:
            written.unlink()
    return sorted(runs)[1]
