"""The figures of glTF output, by the name that the docs' marker uses."""

from typing import Callable

from figures import Column, Results, fraction, model_table, percent


def gltf_output(results: Results) -> str:
    return model_table(
        results.gltf,
        [
            Column("Share", "share", percent),
            Column("Share as `.bcull`", "bcull_share", percent),
            Column("Growth", "growth", percent),
            Column("Growth ÷ cull data", "growth_ratio", fraction),
            Column("Bake time ÷ that to `.bcull`", "time_ratio", fraction),
        ],
    )


GLTF: dict[str, Callable[[Results], str]] = {"gltf_output": gltf_output}
