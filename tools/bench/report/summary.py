"""The figures that stand for the whole benchmark set."""

import os
import re
import subprocess
from pathlib import Path
from typing import Callable

from figures import (
    Format,
    Results,
    Row,
    at,
    fraction,
    geomean_of,
    mean_of,
    percent,
    table,
    times,
)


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
    def row(title: str, show: Callable[[list[Row]], str], peer: str) -> list[str]:
        return [title, show(results.models), show(results.compacted), peer]

    def mean(title: str, key: str, form: Format) -> list[str]:
        peer = form(mean_of(results.models, f"peer_{key}"))
        return row(title, lambda models: form(mean_of(models, key)), peer)

    def against_peer(title: str, key: str) -> list[str]:
        return row(title, lambda models: times(geomean_of(models, key)), "1×")

    def worst(models: list[Row], side: str = "") -> str:
        return fraction(max(at(m, f"{side}vertex_work_by_model.first_three") for m in models))

    frames = ("speedup", "compacted_speedup", "peer_speedup")
    return table(
        [f"Mean over {len(results.models)} models", "Default", "`--draw-cost 0`", "Cones"],
        [
            [
                "Frame speed against no culling: software renderer, heavy shader",
                *(times(geomean_of(results.frames, f"heavy.{key}")) for key in frames),
            ],
            mean("Vertex work against no culling", "vertex_work", fraction),
            row("… on the worst model, without quads", worst, worst(results.models, "peer_")),
            mean("… in a pass that cannot cull", "unculled", fraction),
            mean("Back faces rejected", "share", percent),
            against_peer("Culling speed against the usual loop", "cull_speedup"),
            against_peer("… against that loop vectorised", "vector_cull_speedup"),
            against_peer("Bake time, two threads against one", "bake_time_ratio"),
            mean("Cull data, bytes per triangle", "bytes_per_triangle", fraction),
        ],
    )


SUMMARIES: dict[str, Callable[[Results], str]] = {"machine": machine, "headline": headline}
