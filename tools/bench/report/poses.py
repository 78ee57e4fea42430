"""The figures of animated meshes, by the name that the docs' marker uses."""

from statistics import fmean, geometric_mean
from typing import Callable

from figures import Column, Results, fraction, mean_of, model_table, percent, whole

COLUMNS = [
    Column("Share", "share", percent, fmean),
    Column("Share expected", "expected_share", percent, fmean),
    Column("Vertex work", "vertex_work", fraction, fmean),
    Column("Unculled", "unculled", fraction, fmean),
    Column("Draws", "draws", whole),
    Column("Pose data, bytes per triangle", "bytes_per_triangle", whole),
    Column("µs", "microseconds", whole),
    Column("Time ÷ plain skinning", "time_over_plain", fraction, geometric_mean),
    Column("÷ vectorised", "time_over_vectorised", fraction, geometric_mean),
]


def other_poses(results: Results) -> str:
    columns = [Column(column.title, column.path, column.format) for column in COLUMNS]
    return model_table(results.other_poses, columns)


def poses_summary(results: Results) -> str:
    work, share = (mean_of(results.poses, key) for key in ("vertex_work", "share"))
    return (
        "- **Skinned characters** are [culled by their pose](docs/animation.md). On four of them,"
        f" vertex work is {fraction(work)},\n  and {share:.0%} of back faces are rejected. Their"
        " frames have not been timed."
    )


POSES: dict[str, Callable[[Results], str]] = {
    "poses": lambda results: model_table(results.poses, COLUMNS),
    "other_poses": other_poses,
    "poses_summary": poses_summary,
}
