"""Rewrites the measured parts of the docs from the JSON that scripts/bench collects."""

import re
import sys
from pathlib import Path

from chart import draw_chart
from figures import Results
from gltf import GLTF
from poses import POSES
from scenes import SCENES
from summary import SUMMARIES
from tables import TABLES
from visibility import VISIBILITY
from vulkan import VULKAN
from web import WEB

ROOT = Path(__file__).resolve().parents[3]
REGION = re.compile(r"(<!-- bench: (\w+) -->\n).*?(<!-- /bench -->)", re.DOTALL)


def filled(page: Path, results: Results) -> str:
    parts = (
        (SUMMARIES | TABLES, results.models),
        (VISIBILITY, results.assemblies),
        (POSES, results.poses),
        (GLTF, results.gltf),
        (WEB, results.web),
        (SCENES, results.unions),
        (VULKAN, results.vulkan),
    )
    makers = {name: (make, rows) for tables, rows in parts for name, make in tables.items()}

    def fill(found: re.Match[str]) -> str:
        make, measured = makers[found[2]]
        return f"{found[1]}{make(results)}\n{found[3]}" if measured else found[0]

    return REGION.sub(fill, page.read_text(encoding="utf-8"))


def main(folder: str, parts: list[str]) -> None:
    results = Results(Path(folder), parts)
    # Nothing is written until all of it could be made.
    outputs = {
        page: filled(page, results) for page in (ROOT / "README.md", ROOT / "docs/performance.md")
    }
    if results.models:
        outputs[ROOT / "docs/images/performance.svg"] = draw_chart(results)
    for path, text in outputs.items():
        path.write_text(text, encoding="utf-8")
        print(f"Wrote {path.relative_to(ROOT)}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit("Usage: python3 tools/bench/report FOLDER PART...")
    main(sys.argv[1], sys.argv[2:])
