"""Each model's frame speed and vertex work beside the peer's, as SVG."""

from html import escape

from figures import Results, at, fraction, times

OURS = "#1f6fb2"
PEER = "#e08a2e"
WIDTH = 860
TOP = 62
ROW = 30
PANEL = 270
SPEED_LEFT = 160
WORK_LEFT = 520


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def bar(x: float, y: float, length: float, colour: str, label: str) -> str:
    box = f'<rect x="{x:.0f}" y="{y:.0f}" width="{length:.1f}" height="11" fill="{colour}"/>'
    return box + text(x + length + 5, y + 10, label, 'font-size="11"')


def draw_chart(results: Results) -> str:
    models = results.models
    height = TOP + ROW * len(models) + 8
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}"'
        ' font-family="sans-serif" font-size="13" fill="#222">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        text(SPEED_LEFT, 22, "Frame speed: software renderer, heavy shader", 'font-weight="bold"'),
        text(WORK_LEFT, 22, "Vertex work: less is better", 'font-weight="bold"'),
        bar(SPEED_LEFT, 34, 11, OURS, "backcull"),
        bar(SPEED_LEFT + 85, 34, 11, PEER, "meshoptimizer's cones"),
        text(WORK_LEFT, 44, "The dashed lines are no culling", 'font-size="11"'),
    ]
    for i, model in enumerate(models):
        parts.append(text(SPEED_LEFT - 8, TOP + ROW * i + 16, model["model"], 'text-anchor="end"'))
    for left, rows, keys, form in (
        (SPEED_LEFT, results.frames, ("heavy.speedup", "heavy.peer_speedup"), times),
        (WORK_LEFT, models, ("vertex_work", "peer_vertex_work"), fraction),
    ):
        unit = PANEL / max(1.0, *(at(row, key) for row in rows for key in keys))
        parts.append(
            f'<path d="M{left + unit:.0f} {TOP - 6}V{height}" stroke="#bbb" stroke-dasharray="3"/>'
        )
        for i, row in enumerate(rows):
            for down, key, colour in zip((0, 12), keys, (OURS, PEER)):
                value = at(row, key)
                parts.append(bar(left, TOP + ROW * i + down, unit * value, colour, form(value)))
    return "\n".join(parts) + "\n</svg>\n"
