"""Prints the licence notices of the crates that are linked into the program on this machine."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTICE_NAME = re.compile(r"(UN)?LICEN[CS]E|COPYING|COPYRIGHT|NOTICE", re.IGNORECASE)
HEADING = """\
typick is linked with the Rust crates below, unchanged. The source of each is published under
its name and version in Cargo's default registry. Their notices follow the list.
"""


def cargo(*arguments: str) -> str:
    result = subprocess.run(["cargo", *arguments, "--locked"], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if result.returncode:
        sys.exit(f"cargo {arguments[0]} failed")
    return result.stdout.decode()


def linked_crates() -> set[str]:
    """Each as `NAME vVERSION`. Unlike `cargo metadata`, `cargo tree` leaves out what features switch off."""
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", "--color=never")
    _program, *dependencies = tree.splitlines()
    return {" ".join(line.split()[:2]) for line in dependencies}


def notice_files(crate: Path) -> list[Path]:
    """Looks in subdirectories too, where embedded data such as Unicode's tables has its notice."""
    named = (path for path in crate.rglob("*") if NOTICE_NAME.match(path.name))
    return sorted(path for path in named if path.is_file() and path.suffix != ".rs")


def main() -> None:
    metadata = json.loads(cargo("metadata", "--format-version=1", "--filter-platform=host-tuple"))
    packages = {f"{package['name']} v{package['version']}": package for package in metadata["packages"]}
    lines = [HEADING]
    sources_by_text: defaultdict[str, list[str]] = defaultdict(list)
    for crate in sorted(linked_crates()):
        package = packages[crate]
        directory = Path(package["manifest_path"]).parent
        files = notice_files(directory)
        if not files:
            sys.exit(f"{crate} has no licence file in {directory}")
        lines.append(f"{crate}: {package['license'] or 'see its notice'}")
        if package["repository"]:
            lines.append(f"    {package['repository']}")
        for path in files:
            sources_by_text[path.read_text(encoding="utf-8").rstrip()].append(f"{crate}: {path.relative_to(directory)}")
    for text, sources in sources_by_text.items():
        lines += ["", "=" * 80, *sources, "=" * 80, "", text]
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
