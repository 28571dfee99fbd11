"""Getting at the bytes of a file: through compression, out of an archive, or from a pipe."""

import bz2
import gzip
import io
import logging
import lzma
import os
import re
import sys
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from cotiles.errors import InputError
from cotiles.readers import limits

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

_HELD_BYTES = 16 << 20
_COMPRESSIONS: dict[tuple[bytes, ...], tuple[str, Callable[[IO[bytes]], Any]]] = {
    (b"\x1f\x8b",): ("gzip", gzip.open),
    tuple(b"BZh%d%s" % (level, mark) for level in range(1, 10) for mark in (b"1AY", b"\x17r")): (
        "bzip2",
        bz2.open,
    ),
    (b"\xfd7zXZ\0",): ("xz", lzma.open),
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)
_PARTITION = re.compile(r"[^._][^=]*=.*")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class File:
    """Bytes that can be read from their start any number of times."""

    name: str
    opener: Opener
    base_name: str = ""
    """Its own name in lower case, without any folder or archive."""
    packing: tuple[str, ...] = ()
    folders: tuple[str, ...] = ()
    """The folders above it, from the outermost, within the folder or archive that was named."""
    folder_name: str = ""
    """The name of the folder that it is in, even if only the file was named."""

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as stream:
                yield stream
        except _DAMAGE as error:
            if isinstance(error, OSError) and error.errno and error.filename:
                raise _unreadable(self.name, error) from None
            raise InputError(
                f"{self.name} is damaged or cut short ({error}). Copy or export it again."
            ) from None

    def head(self, size: int) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def unpacked_head(self, size: int) -> bytes:
        """The first bytes of the content, without decompressing any more of it."""
        return _decompressing(self).head(size)

    def whole(self) -> bytes:
        content = self.head(limits.DOCUMENT_SIZE + 1)
        check_document_size(self.name, len(content))
        return content

    def described(self, kind: str) -> str:
        return ", ".join([kind, *self.packing])


def check_document_size(name: str, size: int) -> None:
    if size > limits.DOCUMENT_SIZE:
        raise InputError(
            f"{name} can only be read whole, and holds more than {limits.DOCUMENT_SIZE:,} bytes. "
            "Export it as CSV, JSON Lines or Parquet."
        )


def open_path(path: Path) -> list[File]:
    """The file itself, or those in a folder or a zip archive, still compressed."""
    try:
        if path.is_dir():
            return [
                replace(_on_disk(member), folders=member.parent.relative_to(path).parts)
                for member in _in_folder(path)
                if not member.name.startswith(".")
            ]
        if not path.is_file():
            with path.open("rb") as pipe:
                return open_stream(pipe, str(path))
    except OSError as error:
        raise _unreadable(str(path), error) from None
    return _members(_on_disk(path))


def open_standard_input() -> list[File]:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("'-' means standard input, but nothing is piped in. Name a file.")
    return open_stream(sys.stdin.buffer, "standard input")


def open_stream(stream: IO[Any], name: str) -> list[File]:
    """A stream is kept in a private temporary file, since it is checked before it is used."""
    handle, copy = tempfile.mkstemp(prefix="cotiles-")
    opener = _on_disk(Path(copy)).opener
    weakref.finalize(opener, Path(copy).unlink, missing_ok=True)
    with os.fdopen(handle, "wb") as kept:
        while block := stream.read(1 << 20):
            kept.write(block.encode(errors="surrogateescape") if isinstance(block, str) else block)
    return _members(File(name, opener))


def unpacked(file: File) -> File:
    """The content of a compressed file, known by its first bytes rather than by its name."""
    file = _decompressing(file)
    if file.packing and len(content := file.head(_HELD_BYTES)) < _HELD_BYTES:
        return replace(file, opener=partial(io.BytesIO, content))
    return file


def _decompressing(file: File) -> File:
    head = file.head(10)
    for marks, (packing, decompress) in _COMPRESSIONS.items():
        if head.startswith(marks):
            opener = partial(_decompressed, file.opener, decompress)
            file = replace(file, opener=opener, packing=(packing, *file.packing))
    return file


def _in_folder(folder: Path) -> list[Path]:
    """The files of a folder, with those of its Hive partitions and of its Slack channels."""
    entries = sorted(folder.iterdir())
    if folder / "_delta_log" in entries:
        log.warning(
            "%s is a Delta table, whose files can hold rows that were since changed or deleted. "
            "All of them are read. Export the table as plain Parquet to be sure.",
            folder,
        )
    members = [entry for entry in entries if entry.is_file()]
    partitions = [entry for entry in entries if entry.is_dir() and _PARTITION.fullmatch(entry.name)]
    if partitions:
        return members + [member for partition in partitions for member in _in_folder(partition)]
    names = {member.name for member in members if not member.name.startswith(".")}
    if not names or names & {"channels.json", "users.json"}:
        return members + sorted(folder.glob("*/*.json"))
    return members


def _on_disk(path: Path) -> File:
    folder_name = path.parent.resolve().name
    return File(str(path), lambda: path.open("rb"), path.name.lower(), folder_name=folder_name)


def _members(file: File) -> list[File]:
    if not file.head(4).startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return [file]
    with file.open() as stream, zipfile.ZipFile(stream) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    if _WORKBOOK_PARTS & {entry.filename for entry in entries}:
        return [file]
    if any(entry.flag_bits & 1 for entry in entries):
        raise InputError(f"{file.name} is protected by a password. Unpack it first.")
    paths = sorted((PurePosixPath(entry.filename), entry.filename) for entry in entries)
    return [
        File(
            f"{file.name}/{path}",
            partial(_member, file.opener, name),
            path.name.lower(),
            packing=("zip",),
            folders=path.parent.parts,
            folder_name=path.parent.name,
        )
        for path, name in paths
        if not path.name.startswith(".")
    ]


@contextmanager
def _decompressed(opener: Opener, decompress: Callable[[IO[bytes]], Any]) -> Iterator[IO[bytes]]:
    with opener() as packed, decompress(packed) as stream:
        yield stream


@contextmanager
def _member(opener: Opener, name: str) -> Iterator[IO[bytes]]:
    with opener() as packed, zipfile.ZipFile(packed) as archive, archive.open(name) as stream:
        yield stream


def _unreadable(name: str, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError(f"{name} does not exist. Check the path.")
    return InputError(f"{name} cannot be read: {error.strerror}. Check the path and permissions.")
