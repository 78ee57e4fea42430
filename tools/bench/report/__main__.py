"""Rewrites the measured parts of the docs from the JSON that scripts/bench collects."""

import re
import sys
from pathlib import Path

from chart import draw_chart
from figures import Results
from summary import SUMMARIES
from tables import TABLES

ROOT = Path(__file__).resolve().parents[3]
REGION = re.compile(r"(<!-- bench: (\w+) -->\n).*?(<!-- /bench -->)", re.DOTALL)


def filled(page: Path, results: Results) -> str:
    parts = SUMMARIES | TABLES
    return REGION.sub(
        lambda found: f"{found[1]}{parts[found[2]](results)}\n{found[3]}",
        page.read_text(encoding="utf-8"),
    )


def main(folder: str) -> None:
    results = Results(Path(folder))
    # Nothing is written until all of it could be made.
    outputs = {
        page: filled(page, results) for page in (ROOT / "README.md", ROOT / "docs/performance.md")
    }
    outputs[ROOT / "docs/images/performance.svg"] = draw_chart(results.models)
    for path, text in outputs.items():
        path.write_text(text, encoding="utf-8")
        print(f"Wrote {path.relative_to(ROOT)}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: python3 tools/bench/report FOLDER")
    main(sys.argv[1])
