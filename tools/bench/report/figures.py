"""The benchmarks' results, and how their figures are averaged and written."""

import json
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any, Callable, Iterable, Optional, Sequence

Row = dict[str, Any]
Format = Callable[[float], str]
Mean = Callable[[Iterable[float]], float]


class Results:
    """Those of a part of the benchmarks that was not run are empty."""

    def __init__(self, folder: Path, parts: Sequence[str]) -> None:
        def load(name: str, part: str = "exact") -> Any:
            if part not in parts:
                return []
            return json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))

        self.models: list[Row] = load("models")
        self.compacted: list[Row] = load("compacted")
        self.paths: list[Row] = load("paths")
        self.crowds: list[Row] = load("crowds")
        self.generated: Row = load("generated")
        self.frames: list[Row] = load("frames")
        self.occlusion: list[Row] = load("occlusion")
        self.assemblies: list[Row] = load("assemblies", "pvs")
        self.double_sided: list[Row] = load("double_sided", "pvs")
        self.inside: list[Row] = load("inside", "pvs")
        self.poses: list[Row] = load("poses", "poses")
        self.other_poses: list[Row] = load("other_poses", "poses")
        self.gltf: list[Row] = load("gltf", "gltf")
        self.web: Row = load("web", "web")
        self.unions: list[Row] = load("unions", "scenes")
        self.streaming: list[Row] = load("streaming", "scenes")
        self.vulkan: list[Row] = load("vulkan", "vulkan")


def at(row: Any, path: str) -> float:
    """Follows keys and list indices that are separated by dots."""
    for key in path.split("."):
        row = row[int(key)] if isinstance(row, list) else row[key]
    return float(row)


def mean_of(rows: Sequence[Row], path: str, mean: Mean = fmean) -> float:
    return mean(at(row, path) for row in rows)


def geomean_of(rows: Sequence[Row], path: str) -> float:
    return mean_of(rows, path, geometric_mean)


def percent(value: float) -> str:
    return f"{100 * value:.1f}%"


def times(value: float) -> str:
    return f"{value:.1f}×" if value >= 2 else f"{value:.2f}×"


def whole(value: float) -> str:
    return f"{value:,.0f}"


def fraction(value: float) -> str:
    return f"{value:.2f}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-9:.0f} ns"


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---"] + ["---:"] * (len(head) - 1)
    return "\n".join("| " + " | ".join(cells) + " |" for cells in (head, rule, *rows))


@dataclass
class Column:
    title: str
    path: str
    format: Format
    mean: Optional[Mean] = None


def means_table(rows: Sequence[Row], columns: Sequence[Column]) -> str:
    """A line for each column's mean."""
    lines = [[c.title, c.format(mean_of(rows, c.path, c.mean or fmean))] for c in columns]
    return table([f"Over {len(rows)} models", "Mean"], lines)


def model_table(rows: Sequence[Row], columns: Sequence[Column]) -> str:
    """A line for each model, and one for the means."""
    lines = [[row["model"]] + [c.format(at(row, c.path)) for c in columns] for row in rows]
    means = [f"**{c.format(mean_of(rows, c.path, c.mean))}**" if c.mean else "" for c in columns]
    if any(means):
        lines.append(["**mean**"] + means)
    return table(["Model"] + [column.title for column in columns], lines)
