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
    Column("Light frames", "light", times, geometric_mean),
    Column("Heavy frames", "heavy", times, geometric_mean),
]
WRONG = [
    Column("Wrong pixels", "wrong_pixels", tenths, fmean),
    Column("Worst frame", "worst_frame", whole),
]


def pvs_assemblies(results: Results) -> str:
    plain = Column("Light, plain bake", "plain_light", times, geometric_mean)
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
        f"On five still assemblies and buildings it keeps {mean_of(rows, 'kept'):.0%} of the"
        f" triangles, not {mean_of(rows, 'plain_kept'):.0%}. Frames are\n"
        f"{times(geomean_of(rows, 'light'))} as fast as unculled on a software renderer, with"
        f" {mean_of(rows, 'wrong_pixels'):.1f} wrong pixels per million."
    )


VISIBILITY: dict[str, Callable[[Results], str]] = {
    make.__name__: make
    for make in (pvs_assemblies, pvs_costs, pvs_double_sided, pvs_inside, pvs_summary)
}
