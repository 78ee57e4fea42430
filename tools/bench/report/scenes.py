"""The figures of unions of views and of streaming, by the name that the docs' marker uses."""

from statistics import fmean, geometric_mean
from typing import Callable

from figures import Results, at, duration, fraction, mean_of, table, whole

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


def unions(results: Results) -> str:
    rows = results.unions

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


def streaming(results: Results) -> str:
    lines = [
        [whole(size["instances"])]
        + [duration(size[key]) for key in CHANGES]
        + [fraction(size[key]) for key in CHURNS]
        for size in results.streaming[0]["sizes"]
    ]
    return table(["Instances", *CHANGES.values(), *CHURNS.values()], lines)


SCENES: dict[str, Callable[[Results], str]] = {"unions": unions, "streaming": streaming}
