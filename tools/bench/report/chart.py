"""Each model's share and cull speedup beside the peer's, as SVG."""

from html import escape
from typing import Sequence

from figures import Row, times

OURS = "#1f6fb2"
PEER = "#e08a2e"
WIDTH = 860
TOP = 62
ROW = 30
PANEL = 270
SHARE_LEFT = 160
SPEED_LEFT = 520


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def bar(x: float, y: float, length: float, colour: str, label: str) -> str:
    box = f'<rect x="{x:.0f}" y="{y:.0f}" width="{length:.1f}" height="11" fill="{colour}"/>'
    return box + text(x + length + 5, y + 10, label, 'font-size="11"')


def draw_chart(models: Sequence[Row]) -> str:
    height = TOP + ROW * len(models) + 8
    per_speedup = PANEL / max(1.0, *(model["cull_speedup"] for model in models))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}"'
        ' font-family="sans-serif" font-size="13" fill="#222">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        text(SHARE_LEFT, 22, "Back faces rejected", 'font-weight="bold"'),
        text(SPEED_LEFT, 22, "Culling speed", 'font-weight="bold"'),
        bar(SHARE_LEFT, 34, 11, OURS, "backcull"),
        bar(SHARE_LEFT + 85, 34, 11, PEER, "meshoptimizer's cones"),
    ]
    for i, model in enumerate(models):
        y = TOP + ROW * i
        share, peer_share, speedup = model["share"], model["peer_share"], model["cull_speedup"]
        parts += [
            text(SHARE_LEFT - 8, y + 16, model["model"], 'text-anchor="end"'),
            bar(SHARE_LEFT, y, PANEL * share, OURS, f"{share:.0%}"),
            bar(SHARE_LEFT, y + 12, PANEL * peer_share, PEER, f"{peer_share:.0%}"),
            bar(SPEED_LEFT, y, per_speedup * speedup, OURS, times(speedup)),
            bar(SPEED_LEFT, y + 12, per_speedup, PEER, "1×"),
        ]
    return "\n".join(parts) + "\n</svg>\n"
