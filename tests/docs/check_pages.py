"""Checks the manual's links, that tests cover its code, and that its names and versions hold."""

import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "web/README.md"]
HEADERS = [
    header
    for library in ("formats", "runtime", "preprocess")
    for header in (ROOT / library).glob("**/include/backcull/*.h*")
]
BLOCK = re.compile(r"(?:<!-- (?:tested|run) as (\S+) -->\n)?```(\w*)\n(.*?)```", re.DOTALL)


def read(*paths):
    return "".join(path.read_text(encoding="utf-8") for path in paths)


def prose(page):
    return BLOCK.sub("", read(page))


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def links(page):
    for link in re.findall(r"\]\((?!\w+:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        yield link, (page.parent / path).resolve() if path else page, anchor


def broken_links():
    for page in PAGES:
        for link, target, anchor in links(page):
            if not target.exists() or (anchor and anchor not in anchors(target)):
                yield f"{page}: {link} leads nowhere"
    listed = {target for _, target, _ in links(ROOT / "README.md")}
    yield from (f"README.md omits {page}" for page in ROOT.glob("docs/*.md") if page not in listed)
    for header in HEADERS:
        for path in re.findall(r"docs/[\w-]+\.md", read(header)):
            if not (ROOT / path).exists():
                yield f"{header}: there is no {path}"


def tokens(code):
    """The code without its comments, includes and layout."""
    return re.sub(r"//.*|#include.*|\s", "", code)


def untested_code():
    blocks = [(page, *block) for page in PAGES for block in BLOCK.findall(read(page))]
    tested = tokens(
        read(ROOT / "tests/docs/fragments_test.cpp", ROOT / "tests/docs/own_shader.comp")
        + "".join(code for _, name, _, code in blocks if name)
    )
    scripts = read(*ROOT.glob("tests/[dp]*/*.sh"), ROOT / "web/test/package.test.js")
    for page, name, language, code in blocks:
        if name and not any(part in scripts for part in Path(name).parts):
            yield f"{page}: no test takes {name}"
        if language in ("c", "cpp", "glsl", "js") and tokens(code) not in tested:
            yield f"{page}: no test has this:\n{code}"


def unknown_names():
    page = read(ROOT / "docs/api.md")
    yield from (f"api.md omits {h.name}" for h in HEADERS if f"`{h.name}`" not in page)
    sources = {
        "C++": read(*(header for header in HEADERS if header.suffix == ".hpp")),
        "C": read(*(header for header in HEADERS if header.suffix == ".h")),
        "JavaScript": read(*ROOT.glob("web/src/**/*.ts")),
    }
    rows = re.search(r"\| To \| C\+\+ \| C \| JavaScript \|\n.*\n((?:\|.*\n)+)", page)[1]
    for row in rows.splitlines():
        for (language, source), cell in zip(sources.items(), row.split("|")[2:]):
            for name in re.findall(r"(\w+)(?:\(\))?`(?!\w)", cell):
                if not re.search(rf"\b{name}\b", source):
                    yield f"api.md: {language} has no {name}"


def other_versions():
    version = re.search(r'BACKCULL_VERSION "(.*)"', read(*HEADERS))[1]
    stated = {
        "CMakeLists.txt": re.search(r"backcull VERSION (\S+)", read(ROOT / "CMakeLists.txt"))[1],
        "vcpkg.json": json.loads(read(ROOT / "vcpkg.json"))["version"],
        "CHANGELOG.md": re.search(r"^## (\S+)", read(ROOT / "CHANGELOG.md"), re.MULTILINE)[1],
    }
    yield from (f"{file} is not at {version}" for file, own in stated.items() if own != version)


faults = [*broken_links(), *untested_code(), *unknown_names(), *other_versions()]
sys.exit("\n".join(faults) or None)
