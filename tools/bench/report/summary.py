"""The figures that stand for the whole benchmark set."""

import os
import re
import subprocess
from pathlib import Path
from typing import Callable

from figures import Results, fraction, geomean_of, mean_of, percent, table, times


def machine(results: Results) -> str:
    found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    processor = found[1] if found else "an unnamed processor"
    compiler = subprocess.check_output([os.environ.get("CXX", "c++"), "--version"], text=True)
    first = results.models[0]
    peer = f"{first['meshoptimizer'] // 1000}.{first['meshoptimizer'] % 1000 // 10}"
    return (
        f"Measured on {os.cpu_count()} cores of {processor}, with the {first['instruction_set']}"
        f" kernels, built by `{compiler.splitlines()[0]}`, against meshoptimizer {peer}."
    )


def headline(results: Results) -> str:
    models = results.models
    return table(
        [f"Mean over {len(models)} models", "backcull", "meshoptimizer's cones"],
        [
            [
                "Back faces rejected",
                percent(mean_of(models, "share")),
                percent(mean_of(models, "peer_share")),
            ],
            ["… with normal masks too", percent(mean_of(models, "stages.share_masks")), ""],
            ["Culling speed", times(geomean_of(models, "cull_speedup")), "1×"],
            [
                "Bake time, two threads against one",
                times(geomean_of(models, "bake_time_ratio")),
                "1×",
            ],
            [
                "Cull data, bytes per triangle",
                fraction(mean_of(models, "bytes_per_triangle")),
                fraction(mean_of(models, "peer_bytes_per_triangle")),
            ],
        ],
    )


SUMMARIES: dict[str, Callable[[Results], str]] = {"machine": machine, "headline": headline}
