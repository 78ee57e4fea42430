"""The figures that stand for the whole benchmark set."""

import os
import re
import subprocess
from pathlib import Path
from typing import Callable

from figures import Results, Row, at, duration, fraction, geomean_of, mean_of, table, times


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
    def row(title: str, speed: str, models: list[Row], side: str = "") -> list[str]:
        return [
            title,
            *(times(geomean_of(results.frames, f"{s}.{speed}")) for s in ("heavy", "trivial")),
            fraction(mean_of(models, f"{side}vertex_work")),
            f"{mean_of(models, f'{side}share'):.0%}",
        ]

    frames = ["Frame speed, heavy vertex shader", "… trivial one"]
    return table(
        [f"Mean of {len(results.models)} models", *frames, "Vertex work", "Back faces rejected"],
        [
            row("**backcull**, as index ranges", "speedup", results.models),
            row("**backcull**, as one index buffer", "compacted_speedup", results.compacted),
            row("meshoptimizer's cones", "peer_speedup", results.models, "peer_"),
        ],
    )


def cull_summary(results: Results) -> str:
    models = results.models
    return (
        f"Culling one of those models takes {duration(geomean_of(models, 'cull_seconds'))} of one"
        f" core, as a mean. That is {times(geomean_of(models, 'cull_speedup'))} as fast as the"
        " usual loop over\nmeshoptimizer's cones, which is scalar, and"
        f" {times(geomean_of(models, 'vector_cull_speedup'))} as fast as that loop vectorised."
    )


def compacted(results: Results) -> str:
    models = results.compacted
    worst = max(at(model, "vertex_work_by_model.first_three") for model in models)
    return (
        f"At `--draw-cost 0`, the worst model's vertex work without quads is {fraction(worst)}."
        f" Culling is {times(geomean_of(models, 'vector_cull_speedup'))} as fast as\nthe vectorised"
        f" peer, and the bake time ratio is {fraction(geomean_of(models, 'bake_time_ratio'))}."
    )


SUMMARIES: dict[str, Callable[[Results], str]] = {
    make.__name__: make for make in (machine, headline, cull_summary, compacted)
}
