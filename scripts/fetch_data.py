"""Fetch the public data of `public_data.toml`, and check each file against its SHA-256.

A file that is already there is checked, and never overwritten.
"""

import argparse
import shutil
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

import pooch
import py7zr

from benchmarks.data import FOLDER

GITHUB = "https://raw.githubusercontent.com"
SETS = tomllib.loads(Path(__file__).with_name("public_data.toml").read_text())


def fetch_file(target: Path, url: str, sha256: str, downloads: Path) -> None:
    """Put the file at `url`, or the member of that archive with the target's name, at `target`.

    Raises:
        OSError: The download failed.
        ValueError: The file is not the one that `sha256` describes.
    """
    if target.exists():
        if pooch.file_hash(target) != sha256:
            raise ValueError("It differs from the published file. Delete it to fetch it again.")
        return
    # The checksums are those of the files that are used, so an archive has none of its own.
    fetched = Path(pooch.retrieve(url, known_hash=None, path=downloads))
    if url.endswith(".7z"):
        fetched = _extract(fetched, target.name)
    if pooch.file_hash(fetched) != sha256:
        raise ValueError(f"{url} gave a file with another checksum, which was not kept.")
    target.parent.mkdir(exist_ok=True)
    shutil.move(fetched, target)


def _extract(archive: Path, name: str) -> Path:
    folder = archive.with_suffix(".unpacked")
    try:
        with py7zr.SevenZipFile(archive) as opened:
            member = next((path for path in opened.getnames() if Path(path).name == name), None)
            if member is None:
                raise ValueError("Its archive has no file of that name.")
            opened.extract(folder, [member])
    except py7zr.exceptions.ArchiveError as error:
        raise ValueError(f"Its archive cannot be read: {error}") from error
    return folder / member


def fetch_set(name: str, folder: Path, mirror: str) -> bool:
    """Fetch one set into its place in `folder`, report on it, and tell whether nothing failed."""
    described = SETS[name]
    if "converted" in described:
        state = "present, but not checked" if (folder / name).is_dir() else "left out"
        print(f"{name}: {state}. Its files are conversions that this script cannot repeat.")
        print(f"  {described['converted']}")
        return True
    failures = []
    # On the same disk as the targets, so that an interrupted move leaves no half of a file.
    with TemporaryDirectory(dir=folder if _lacks_files(name, folder) else None) as downloads:
        for file_name, file in described["files"].items():
            target = folder / name / file_name
            url = f"{mirror.rstrip('/')}/{quote(file['source'])}"
            try:
                fetch_file(target, url, file["sha256"], Path(downloads))
            except (OSError, ValueError) as error:
                failures.append(f"{target}: {error}")
    if failures:
        print(f"{name}: failed.", *failures, sep="\n  ", file=sys.stderr)
    else:
        print(f"{name}: ready. By {described['credit']}. Licence: {described['licence']}.")
    return not failures


def _lacks_files(name: str, folder: Path) -> bool:
    return not all((folder / name / file_name).exists() for file_name in SETS[name]["files"])


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m scripts.fetch_data", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SETS, default=list(SETS), metavar="SET")
    parser.add_argument("--folder", type=Path, default=FOLDER, help="default: %(default)s")
    parser.add_argument("--mirror", default=GITHUB, help="in place of %(default)s")
    options = parser.parse_args(arguments)
    pooch.get_logger().setLevel("WARNING")
    options.folder.mkdir(parents=True, exist_ok=True)
    succeeded = [fetch_set(name, options.folder, options.mirror) for name in options.only]
    if not all(succeeded):
        print("Run this again to fetch what is missing, or name a --mirror.", file=sys.stderr)
    return int(not all(succeeded))


if __name__ == "__main__":
    sys.exit(main())
