"""Runs each notebook in a fresh rvnb kernel, and compares its tables, byte for byte, with those of rvnb run."""
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[2]


def tables(folder, chapters):
    return {path.relative_to(folder): path.read_bytes() for chapter in chapters for path in (folder / chapter).glob("*")
            if path.suffix in (".csv", ".md", ".tex")}


def main(expected, *chosen):
    paths = [path for path in sorted(ROOT.glob("notebooks/*/*.ipynb")) if not chosen or path.parent.name.split("-", 1)[1] in chosen]
    for path in paths:
        notebook = nbformat.read(path, as_version=4)
        NotebookClient(notebook, kernel_name="rvnb", timeout=1800, resources={"metadata": {"path": path.parent}}).execute()
        saved = nbformat.writes(notebook)
        if "<progress" in saved or saved.count("DecompressionStream") != 1:
            sys.exit(f"{path.name} kept a progress bar, or does not hold plotly.js exactly once.")
        print(f"{path.parent.name}/{path.name}  {len(saved) / 1e6:.1f} MB", flush=True)

    chapters = {path.parent.name.split("-", 1)[1] for path in paths}
    ours, theirs = tables(Path(os.environ["RVNB_OUT"]), chapters), tables(Path(expected), chapters)
    different = sorted(str(name) for name in ours.keys() | theirs.keys() if ours.get(name) != theirs.get(name))
    if different or not ours:
        sys.exit(f"Of {len(ours)} files, these differ from rvnb run's or are missing: {', '.join(different)}")
    print(f"{len(paths)} notebooks gave the same {len(ours)} files as rvnb run.")


main(*sys.argv[1:])
