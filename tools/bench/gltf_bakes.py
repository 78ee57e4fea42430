"""Times the command's bakes to glTF against those to .bcull, and prints the figures as JSON."""

import json
import random
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

ROUNDS = 15
IMAGE_MIB = 16


def read_glb(path: Path) -> tuple[Any, bytes]:
    data = path.read_bytes()
    (size,) = struct.unpack_from("<I", data, 12)
    return json.loads(data[20:][:size]), data[28:][size:]


def with_large_image(source: Path, folder: Path) -> Path:
    """A copy that is mostly texture, as many small assets are."""
    document, buffer = read_glb(source)
    image = random.Random(1).randbytes(IMAGE_MIB << 20)
    document["bufferViews"].append(
        {"buffer": 0, "byteOffset": len(buffer), "byteLength": len(image)}
    )
    document["buffers"][0]["byteLength"] = len(buffer) + len(image)
    text = json.dumps(document).encode()
    body = b"".join(
        struct.pack("<I", len(chunk)) + kind + chunk
        for kind, chunk in ((b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", buffer + image))
    )
    copy = folder / f"{source.stem} with {IMAGE_MIB} MiB more of images.glb"
    copy.write_bytes(b"glTF" + struct.pack("<II", 2, 12 + len(body)) + body)
    return copy


def measure(backcull: str, source: Path, folder: Path) -> dict[str, Any]:
    def bake(output: str) -> tuple[float, Any]:
        command = [backcull, "bake", str(source), "-o", str(folder / output), "--force", "--json"]
        start = time.perf_counter()
        report = subprocess.run(command, check=True, capture_output=True).stdout
        return time.perf_counter() - start, json.loads(report)["assets"][0]

    rounds = [(bake("baked.glb"), bake("baked.bcull")) for _ in range(ROUNDS)]
    (_, gltf), (_, bcull) = rounds[0]
    document, _ = read_glb(folder / "baked.glb")
    view = document["bufferViews"][document["extensions"]["BACKCULL_clusters"]["bufferView"]]
    growth = gltf["bytes"] - source.stat().st_size
    return {
        "model": source.stem,
        "share": gltf["expected_share"],
        "bcull_share": bcull["expected_share"],
        "growth": growth / source.stat().st_size,
        "growth_ratio": growth / view["byteLength"],
        "time_ratio": median(ours[0] / plain[0] for ours, plain in rounds),
    }


def main(backcull: str, sources: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sources.append(with_large_image(sources[-1], folder))
        print(json.dumps([measure(backcull, source, folder) for source in sources]))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit("Usage: python3 tools/bench/gltf_bakes.py BACKCULL MODEL.glb...")
    main(sys.argv[1], [Path(name) for name in sys.argv[2:]])
