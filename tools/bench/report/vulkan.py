"""The figures of the Vulkan example's ways, by the name that the docs' marker uses."""

from statistics import fmean, geometric_mean
from typing import Callable

from figures import Mean, Results, fraction, geomean_of, mean_of, table, times

WAYS = {
    "count": "Draw commands",
    "compact": "Compacted indices",
    "mesh": "Mesh shaders",
    "mesh_without_runs": "… without runs",
    "mesh_unculled": "… with no culling",
}


def vulkan_ways(results: Results) -> str:
    rows = results.vulkan

    def cell(way: str, key: str, mean: Mean) -> str:
        measured = all(key in row[way] for row in rows)
        return fraction(mean_of(rows, f"{way}.{key}", mean)) if measured else ""

    lines = [
        [title, cell(way, "kept", fmean)]
        + [times(geomean_of(rows, f"{way}.{shader}")) for shader in ("trivial", "heavy")]
        + [cell(way, "stereo_cull_ratio", geometric_mean)]
        for way, title in WAYS.items()
        if all(way in row for row in rows)
    ]
    head = ["Way", "Triangles kept", "Frame speed, trivial", "Heavy", "Stereo ÷ one eye"]
    return f"{table(head, lines)}\n\nDevice: {rows[0]['renderer']}."


VULKAN: dict[str, Callable[[Results], str]] = {"vulkan_ways": vulkan_ways}
