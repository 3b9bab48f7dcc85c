"""Usage: check_layers.py ROOT [STAMP DEPFILE]. Meson runs it as a step of the build.

It fails if a folder includes one of a later layer, or if files or folders include each other in a
circle. Two .c files that include each other's headers are a circle too.
"""
import graphlib
import re
import sys
from pathlib import Path

# Each may use those before it.
LAYERS = ["core/base", "core/i2c", "core/chip", "core/board", "core/log", "core/preset",
          "core/formats", "core/bench", "transport", "ui/model", "ui", "app"]
# But not these: the first two hold only data, and only app joins the other two.
FORBIDDEN = {("core/preset", "core/log"), ("ui/model", "transport"), ("ui", "transport")}
INCLUDE = re.compile(r'^#include "([^"]+)"', re.M)


def find_layer(path: Path) -> str:
    return next(layer for layer in LAYERS if path.is_relative_to(layer))


def find_header(root: Path, source: Path, name: str) -> Path | None:
    for folder in (source.parent, Path("core"), Path("transport"), Path("ui")):
        if (root / folder / name).exists():
            return (root / folder / name).resolve().relative_to(root)
    return None


def find_circle(uses: dict[Path, set[Path]]) -> list[str]:
    try:
        graphlib.TopologicalSorter({key: used - {key} for key, used in uses.items()}).prepare()
    except graphlib.CycleError as error:
        return ["a circle of includes: " + " -> ".join(map(str, reversed(error.args[1])))]
    return []


def check(root: Path, sources: list[Path]) -> list[str]:
    faults = []
    files: dict[Path, set[Path]] = {}
    modules: dict[Path, set[Path]] = {}
    folders: dict[Path, set[Path]] = {}
    for source in sources:
        for name in INCLUDE.findall((root / source).read_text(encoding="utf-8")):
            header = find_header(root, source, name)
            if not header:
                continue
            own, used = find_layer(source), find_layer(header)
            if LAYERS.index(used) > LAYERS.index(own) or (own, used) in FORBIDDEN:
                faults.append(f"{source}: {own} must not use {used} ({name})")
            files.setdefault(source, set()).add(header)
            if header.with_suffix(".c") in sources:
                modules.setdefault(source.with_suffix(""), set()).add(header.with_suffix(""))
            # A folder and those inside it are one subject.
            if not (source.is_relative_to(header.parent) or header.is_relative_to(source.parent)):
                folders.setdefault(source.parent, set()).add(header.parent)
    return faults + find_circle(files) + find_circle(modules) + find_circle(folders)


def main() -> None:
    root = Path(sys.argv[1]).resolve()
    sources = sorted(path.relative_to(root) for top in ("core", "transport", "ui", "app")
                     for path in (root / top).rglob("*.[ch]"))
    faults = check(root, sources)
    if faults:
        sys.exit("\n".join(faults))
    if len(sys.argv) > 2:
        names = " ".join(str(root / source).replace(" ", "\\ ") for source in sources)
        Path(sys.argv[3]).write_text(f"{sys.argv[2]}: {names}\n", encoding="utf-8")
        Path(sys.argv[2]).touch()


if __name__ == "__main__":
    main()
