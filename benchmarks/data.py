"""Where the benchmarks and the tests find the public data that `make data` fetches.

The variable PUBLIC_DATA names the folder. Without it, the folder is `../shared/data` where that
exists, so that several checkouts can share one copy, and otherwise `data` in the checkout.
"""

import os
import sys
from pathlib import Path

_CHECKOUT = Path(__file__).parent.parent


def _find_folder() -> Path:
    if named := os.environ.get("PUBLIC_DATA"):
        return Path(named).absolute()
    shared = _CHECKOUT.parent / "shared" / "data"
    return shared if shared.is_dir() else _CHECKOUT / "data"


FOLDER = _find_folder()
MATHOVERFLOW = FOLDER / "sx-mathoverflow" / "sx-mathoverflow.txt.gz"


def remedy(path: Path) -> str:
    """Say that `path` is missing, and how to get it."""
    return (
        f"{path} is missing. Run `make data`, or set PUBLIC_DATA to the folder that has the "
        "public data. See docs/data.md."
    )


def is_present(*paths: Path) -> bool:
    """Tell whether all of `paths` exist. For each that does not, say that its work is skipped."""
    missing = [path for path in paths if not path.exists()]
    for path in missing:
        print(f"Skipped: {remedy(path)}", file=sys.stderr)
    return not missing
