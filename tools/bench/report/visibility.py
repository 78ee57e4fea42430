"""The figures of baked visibility, by the names that the docs' markers use."""

from statistics import fmean, geometric_mean
from typing import Callable

from figures import (
    Column,
    Results,
    duration,
    fraction,
    geomean_of,
    mean_of,
    model_table,
    times,
    whole,
)


def tenths(value: float) -> str:
    return f"{value:.1f}"


KEPT = [
    Column("Kept, plain bake", "plain_kept", fraction, fmean),
    Column("Kept", "kept", lambda value: f"{value:.3f}", fmean),
    Column("Draws", "draws", whole),
]
FRAMES = [
    Column("Frames, trivial", "light", times, geometric_mean),
    Column("Frames, heavy", "heavy", times, geometric_mean),
]
WRONG = [
    Column("Wrong pixels", "wrong_pixels", tenths, fmean),
    Column("Worst frame", "worst_frame", whole),
]


def pvs_assemblies(results: Results) -> str:
    plain = Column("Trivial, plain bake", "plain_light", times, geometric_mean)
    return model_table(results.assemblies, [*KEPT, plain, *FRAMES, *WRONG])


def pvs_costs(results: Results) -> str:
    return model_table(
        results.assemblies,
        [
            Column("Cells", "cells", whole),
            Column("Bytes per triangle", "bytes_per_triangle", fraction, fmean),
            Column("Cull time ÷ plain", "cull_ratio", fraction, geometric_mean),
            Column("Kept with the test off", "unaided_kept", fraction, fmean),
            Column("Bake", "bake_seconds", duration),
            Column("÷ plain bake", "bake_ratio", whole, geometric_mean),
        ],
    )


def pvs_double_sided(results: Results) -> str:
    return model_table(results.double_sided, [*KEPT[1:], *FRAMES, *WRONG])


def pvs_inside(results: Results) -> str:
    return model_table(results.inside, [*KEPT, *WRONG])


def pvs_summary(results: Results) -> str:
    rows = results.assemblies
    return (
        "- **Still assemblies and buildings gain most**, with"
        " [baked visibility](docs/visibility.md). On five"
        f" of them, frames\n  are {times(geomean_of(rows, 'heavy'))} as fast as unculled with"
        f" the heavy shader, and {times(geomean_of(rows, 'light'))} with the trivial one. It is"
        f" sampled, and so\n  opt-in: {mean_of(rows, 'wrong_pixels'):.1f} pixels in a million are"
        " wrong."
    )


VISIBILITY: dict[str, Callable[[Results], str]] = {
    make.__name__: make
    for make in (pvs_assemblies, pvs_costs, pvs_double_sided, pvs_inside, pvs_summary)
}
