"""The figures of the npm package, by the names that the docs' markers use."""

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
    table,
    times,
    whole,
)
from visibility import tenths


def kilobytes(results: Results, entry: str) -> str:
    return f"{results.web['sizes'][entry] / 1000:.0f} KB"


def web_sizes(results: Results) -> str:
    entries = {
        "runtime": "`backcull`",
        "three": "`backcull/three`, with the runtime",
        "baker": "`backcull/baker`",
    }
    rows = [[title, kilobytes(results, entry)] for entry, title in entries.items()]
    return table(["Entry, with its WebAssembly", "Minified and gzipped"], rows)


def web_speed(results: Results) -> str:
    return model_table(
        results.web["speed"],
        [
            Column("Kept", "kept", fraction, fmean),
            Column("Peer's", "peer_kept", fraction, fmean),
            Column("Time", "seconds", duration),
            Column("Peer's", "peer_seconds", duration),
            Column("Speedup", "speedup", times, geometric_mean),
            Column("At `--draw-cost 0`", "compacted_speedup", times, geometric_mean),
        ],
    )


def web_frames(results: Results) -> str:
    def way(title: str, key: str) -> list[Column]:
        return [
            Column(title, f"{key}.speed", times, geometric_mean),
            Column("Kept", f"{key}.kept", fraction, fmean),
            Column("Draws", f"{key}.draws", whole),
            Column("Changed pixels", f"{key}.changed_pixels", tenths, fmean),
        ]

    web = results.web
    plain = [Column("Plain", "plain.seconds", duration), Column("Draws", "plain.draws", whole)]
    columns = [*plain, *way("Exact tests", "exact"), *way("Baked visibility", "pvs")]
    return (
        f"{model_table(web['frames'], columns)}\n\n"
        f"three.js r{web['three']} in Chromium {web['chromium']},\n"
        f"on {web['frames'][0]['renderer']}."
    )


def web_summary(results: Results) -> str:
    exact, pvs = (geomean_of(results.web["frames"], f"{way}.speed") for way in ("exact", "pvs"))
    wrong = mean_of(results.web["frames"], "pvs.changed_pixels")
    return (
        f"- **In three.js**, on SwiftShader, those five draw {times(exact)} as fast as without the"
        f" plugin, and {times(pvs)} with\n  baked visibility, which changes {wrong:.1f} pixels in a"
        " million."
    )


WEB: dict[str, Callable[[Results], str]] = {
    make.__name__: make for make in (web_sizes, web_speed, web_frames, web_summary)
}
