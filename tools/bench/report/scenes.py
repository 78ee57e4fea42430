"""The figures of unions of views and of streaming, by the name that the docs' marker uses."""

import json
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Callable

from figures import Row, at, duration, fraction, mean_of, table, whole

RIGS = {
    "parallel": "Parallel eyes",
    "turned_in": "Eyes turned in",
    "headset": "Canted headset",
    "cube": "Cube map, ÷ six calls",
}
CHANGES = {
    "seconds_add": "Add",
    "seconds_remove": "Remove",
    "seconds_hide": "Hide",
    "seconds_move": "Move and refit",
}
CHURNS = {"grown": "Cull, grown", "replaced": "Replaced", "swept": "Swept"}


def unions(rows: list[Row]) -> str:
    def line(rig: str) -> list[str]:
        worst = max(rows, key=lambda row: at(row, f"{rig}.time_ratio"))
        return [
            RIGS[rig],
            fraction(mean_of(rows, f"{rig}.time_ratio", geometric_mean)),
            f"{fraction(at(worst, f'{rig}.time_ratio'))}, {worst['model']}",
            fraction(mean_of(rows, f"{rig}.mesh_time_ratio", geometric_mean)),
            f"{mean_of(rows, f'{rig}.kept_ratio', fmean):.3f}",
        ]

    head = ["Views", "Time ÷ one view", "Worst", "With `cull()`", "Kept ÷ the exact union"]
    return f"{table(head, map(line, RIGS))}\n\nThe kernels were {rows[0]['instruction_set']}."


def streaming(rows: list[Row]) -> str:
    lines = [
        [whole(size["instances"])]
        + [duration(size[key]) for key in CHANGES]
        + [fraction(size[key]) for key in CHURNS]
        for size in rows[0]["sizes"]
    ]
    return table(["Instances", *CHANGES.values(), *CHURNS.values()], lines)


def scene_tables(folder: Path) -> dict[str, str]:
    makers: dict[str, Callable[[list[Row]], str]] = {"unions": unions, "streaming": streaming}
    return {
        name: make(json.loads((folder / f"{name}.json").read_text(encoding="utf-8")))
        for name, make in makers.items()
    }
