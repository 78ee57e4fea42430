"""Rewrites the measured parts of the docs from the JSON that scripts/bench collects."""

import re
import sys
from pathlib import Path

from chart import draw_chart
from figures import Results
from summary import SUMMARIES
from tables import TABLES
from visibility import VISIBILITY

ROOT = Path(__file__).resolve().parents[3]
REGION = re.compile(r"(<!-- bench: (\w+) -->\n).*?(<!-- /bench -->)", re.DOTALL)


def filled(page: Path, results: Results) -> str:
    def fill(found: re.Match[str]) -> str:
        name = found[2]
        if not (results.assemblies if name in VISIBILITY else results.models):
            return found[0]
        return f"{found[1]}{(SUMMARIES | TABLES | VISIBILITY)[name](results)}\n{found[3]}"

    return REGION.sub(fill, page.read_text(encoding="utf-8"))


def main(folder: str, parts: list[str]) -> None:
    results = Results(Path(folder), parts)
    # Nothing is written until all of it could be made.
    outputs = {
        page: filled(page, results) for page in (ROOT / "README.md", ROOT / "docs/performance.md")
    }
    if results.models:
        outputs[ROOT / "docs/images/performance.svg"] = draw_chart(results.models)
    for path, text in outputs.items():
        path.write_text(text, encoding="utf-8")
        print(f"Wrote {path.relative_to(ROOT)}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit("Usage: python3 tools/bench/report FOLDER PART...")
    main(sys.argv[1], sys.argv[2:])
