"""The tables of docs/performance.md, by the names that its markers use."""

from statistics import fmean, geometric_mean
from typing import Callable

from figures import (
    Column,
    Results,
    duration,
    fraction,
    geomean_of,
    mean_of,
    means_table,
    model_table,
    percent,
    table,
    times,
    whole,
)


def rejection(results: Results) -> str:
    return model_table(
        results.models,
        [
            Column("Triangles", "placed_triangles", whole),
            Column("Share", "share", percent, fmean),
            Column("Peer's share", "peer_share", percent, fmean),
            Column("Draws", "draws", whole),
            Column("Draw budget", "draw_budget", whole),
            Column("Peer's draws", "peer_draws", whole),
            Column("Kept inside ÷ peer", "inside_kept_ratio", fraction, fmean),
            Column("Bytes per triangle", "bytes_per_triangle", fraction, fmean),
            Column("Peer's bytes", "peer_bytes_per_triangle", fraction, fmean),
        ],
    )


def vertex_work(results: Results) -> str:
    kinds = {"nvidia": "NVIDIA", "amd": "AMD", "intel": "Intel", "quads": "Quads"}
    return model_table(
        results.models,
        [
            *(
                Column(title, f"vertex_work_by_model.{key}", fraction, fmean)
                for key, title in kinds.items()
            ),
            Column("Their mean", "vertex_work", fraction, fmean),
            Column("Unculled", "unculled", fraction, fmean),
            Column("Peer's mean", "peer_vertex_work", fraction, fmean),
            Column("Peer's unculled", "peer_unculled", fraction, fmean),
        ],
    )


def speed(results: Results) -> str:
    return model_table(
        results.models,
        [
            Column("Instances", "instances", whole),
            Column("Orbit view", "cull_seconds", duration),
            Column("Over scalar", "cull_speedup", times, geometric_mean),
            Column("Over vectorised", "vector_cull_speedup", times, geometric_mean),
            Column("Zoom view", "zoom_cull_seconds", duration),
            Column("Over scalar", "zoom_cull_speedup", times, geometric_mean),
            Column("Over vectorised", "zoom_vector_cull_speedup", times, geometric_mean),
            Column("Bake", "bake_seconds", duration),
            Column("Bake time ratio", "bake_time_ratio", fraction, geometric_mean),
        ],
    )


def baselines(results: Results) -> str:
    small, vector = "variants.small_peer.", "variants.vector_peer."
    return means_table(
        results.models,
        [
            Column("Triangles in a small meshlet", small + "max_triangles", whole, geometric_mean),
            Column("Their share", small + "share", percent),
            Column("Our speedup over their loop", small + "cull_speedup", times, geometric_mean),
            Column("… if it is vectorised", vector + "small_cull_speedup", times, geometric_mean),
        ],
    )


def instruction_sets(results: Results) -> str:
    names = list(results.models[0]["variants"]["instruction_sets"])
    speedups = [geomean_of(results.models, f"variants.instruction_sets.{name}") for name in names]
    return table(["Kernels", *names], [["Speedup over the scalar loop", *map(times, speedups)]])


def design(results: Results) -> str:
    flat, origins = "variants.flat_over_tree.", "variants.origins."
    return means_table(
        results.models,
        [
            Column("Time without the hierarchy ÷ with it", flat + "orbit", times, geometric_mean),
            Column("… in zoom views", flat + "zoom", times, geometric_mean),
            Column("Share with an origin for each block, as stored", origins + "block", percent),
            Column("… for each cluster", origins + "cluster", percent),
            Column("… with the model's own origin", origins + "object", percent),
            Column("… if the model lay 10 R from that", origins + "far_object", percent),
        ],
    )


def cost_table(results: Results, cost: str) -> str:
    models = results.models
    rows = []
    for i, point in enumerate(models[0]["variants"][f"{cost}s"]):
        path = f"variants.{cost}s.{i}."
        rows.append(
            [
                f"{point[cost]:g}",
                whole(geomean_of(models, path + "triangles_per_cluster")),
                percent(mean_of(models, path + "share")),
                fraction(mean_of(models, path + "vertex_work")),
                fraction(mean_of(models, path + "unculled")),
                whole(geomean_of(models, path + "draws")),
                fraction(mean_of(models, path + "bytes_per_triangle")),
                times(geomean_of(models, path + "cull_speedup")),
            ]
        )
    head = ["Triangles per cluster", "Share", "Vertex work", "Unculled", "Draws"]
    flag = f"`--{cost.replace('_', '-')}`"
    return table([flag, *head, "Bytes per triangle", "Cull speedup"], rows)


def test_costs(results: Results) -> str:
    return cost_table(results, "test_cost")


def draw_costs(results: Results) -> str:
    return cost_table(results, "draw_cost")


def paths(results: Results) -> str:
    return table(
        ["Model, baked for", "Clusters", "Share", "Triangles kept", "Draws"],
        (
            [
                f"{model['model']}, {region}",
                whole(figures["clusters"]),
                percent(figures["share"]),
                percent(figures["kept"]),
                whole(figures["draws"]),
            ]
            for model in results.paths
            for region, figures in model["path"].items()
        ),
    )


def scaling(results: Results) -> str:
    rows = []
    for shape in results.generated["scaling"]:
        full, tenth = shape["full"], shape["tenth"]
        rows.append(
            [
                shape["shape"],
                whole(full["triangles"]),
                duration(full["seconds"]),
                whole(full["peak_bytes"] / full["triangles"]),
                times(full["seconds"] / tenth["seconds"]),
                times(full["peak_bytes"] / max(tenth["peak_bytes"], 4096)),
            ]
        )
    head = ["Time", "Peak bytes per triangle", "Time ÷ a tenth's", "Memory ÷ a tenth's"]
    return table(["Shape", "Triangles", *head], rows)


def stages(results: Results) -> str:
    over = "stages.masks_over_"
    return means_table(
        results.models,
        [
            Column("Share with masks", "stages.share_masks", percent),
            Column("Share with the exact test", "stages.share_exact", lambda x: f"{100 * x:.2f}%"),
            Column("Ranges with masks", "stages.draws_masks", whole, geometric_mean),
            Column("Time with masks", "stages.seconds_masks", duration, geometric_mean),
            Column("… ÷ the plain loop's", over + "plain_loop", fraction, geometric_mean),
            Column("… ÷ the vector loop's", over + "vector_loop", fraction, geometric_mean),
            Column("… ÷ the exact test's", over + "exact", fraction, geometric_mean),
        ],
    )


def classes(results: Results) -> str:
    curve = results.models[0]["stages"]["classes"]
    rows = [
        [title]
        + [
            f"{100 * mean_of(results.models, f'stages.classes.{i}.{key}'):.0f}%"
            for i in range(len(curve))
        ]
        for title, key in (
            ("Published", "published"),
            ("Ours, orthographic", "orthographic"),
            ("Ours, perspective", "perspective"),
        )
    ]
    return table(["Classes"] + [whole(point["classes"]) for point in curve], rows)


def meshlets(results: Results) -> str:
    welded = "meshlets.welded."
    return means_table(
        results.models,
        [
            Column("Meshlets ÷ the peer's", welded + "count_ratio", fraction),
            Column("… with seams kept", "meshlets.imported.count_ratio", fraction),
            Column("Share of `cull()`", welded + "share", percent),
            Column("… with seams kept", "meshlets.imported.share", percent),
            Column("Vertices per triangle", welded + "vertices_per_triangle", fraction),
            Column("… in the peer's", welded + "peer_vertices_per_triangle", fraction),
            Column("Bake time ratio", "meshlets.bake_time_ratio", fraction, geometric_mean),
        ],
    )


def meshlet_runs(results: Results) -> str:
    welded = "meshlets.welded."
    return model_table(
        results.models,
        [
            Column("Whole meshlets", welded + "shader_share", percent, fmean),
            Column("With runs", welded + "run_share", percent, fmean),
            Column("With runs ÷ peer's", "meshlets.run_share_ratio", fraction, geometric_mean),
            Column("Vertices kept: whole", welded + "vertices_kept", fraction, fmean),
            Column("With runs", welded + "run_vertices_kept", fraction, fmean),
            Column("Unculled", welded + "unculled", fraction, fmean),
            Column("Seams kept: share with runs", "meshlets.imported.run_share", percent, fmean),
        ],
    )


def crowds(results: Results) -> str:
    head = ["In view", "Scene call", "Speedup", "Refit, 1% moved", "Refit, all moved", "Create"]
    return table(
        ["Model", "Triangles", "Instances", *head],
        (
            [
                model["model"],
                whole(crowd["triangles"]),
                whole(crowd["instances"]),
                percent(crowd["in_view"]),
                duration(crowd["seconds_scene"]),
                times(crowd["speedup"]),
                duration(sum(crowd["one_percent_moving"].values())),
                duration(sum(crowd["all_moving"].values())),
                duration(crowd["seconds_create"]),
            ]
            for model in results.crowds
            for crowd in model["crowd"]
        ),
    )


def boxes(results: Results) -> str:
    kinds = ("boxes", "spheres", "both")
    kept = [percent(mean_of(results.models, f"boxes.kept_by_{kind}")) for kind in kinds]
    return table(["Bounded by", *kinds], [["Triangles kept", *kept]])


def occlusion(results: Results) -> str:
    rows = [
        [
            f"{model['model']}, {stage}",
            whole(model[stage]["without"]),
            fraction(model[stage]["still"] / model[stage]["without"]),
            fraction(model[stage]["moving"] / model[stage]["without"]),
        ]
        for model in results.occlusion
        for stage in ("clusters", "exact")
    ]
    builds = ", ".join(
        f"{duration(size['seconds'])} at {size['width']} × {size['height']}"
        for size in results.generated["depth_pyramid"]
    )
    head = ["Model, stage", "Triangles kept without", "With ÷ without", "The same, camera moving"]
    return f"{table(head, rows)}\n\nBuilding the depth pyramid takes {builds}."


def frames(results: Results) -> str:
    sides = {"peer_speedup": "Peer", "speedup": "Ranges", "compacted_speedup": "Compacted"}
    columns = [
        column
        for shader in ("trivial", "heavy")
        for column in (
            Column(f"Unculled, {shader}", f"{shader}.whole_ms", lambda ms: duration(ms / 1000)),
            *(
                Column(title, f"{shader}.{key}", times, geometric_mean)
                for key, title in sides.items()
            ),
        )
    ]
    if "beside_speedup" in results.frames[0]["heavy"]:
        columns.append(Column("Earlier bake", "heavy.beside_speedup", times, geometric_mean))
    return f"{model_table(results.frames, columns)}\n\nRenderer: {results.frames[0]['renderer']}."


TABLES: dict[str, Callable[[Results], str]] = {
    make.__name__: make
    for make in (
        rejection,
        vertex_work,
        speed,
        baselines,
        instruction_sets,
        design,
        test_costs,
        draw_costs,
        paths,
        scaling,
        stages,
        classes,
        meshlets,
        meshlet_runs,
        crowds,
        boxes,
        occlusion,
        frames,
    )
}
