"""The XML of a Stack Exchange dump, streamed: a `<row>` of attributes for each post or comment."""

from collections.abc import Iterator
from functools import partial
from typing import NoReturn
from xml.parsers import expat

from cotiles.errors import InputError
from cotiles.readers import limits
from cotiles.readers.formats.files import File
from cotiles.readers.table import CHUNK_ROWS, Chunk, Table

_ATTRIBUTES = {
    "posts": ["Id", "PostTypeId", "ParentId", "OwnerUserId", "CreationDate", "Tags", "Title"],
    "comments": ["PostId", "UserId", "CreationDate"],
}
_BLOCK = 1 << 16


def open_xml_rows(file: File) -> Table:
    header = _ATTRIBUTES.get(file.base_name.partition(".")[0])
    if header is None:
        raise InputError(
            f"{file.name} is XML or HTML, which is read only as GEXF, GraphML or a Stack Exchange "
            "dump. Name the folder that holds Posts.xml, or export the data as CSV."
        )
    return Table(
        file.name, header, partial(_chunks, file, header), {"format": file.described("XML")}
    )


def _chunks(file: File, header: list[str]) -> Iterator[Chunk]:
    parser = _RowParser(file.name, header)
    with file.open() as stream:
        while block := stream.read(_BLOCK):
            parser.feed(block)
            if len(parser.rows) >= CHUNK_ROWS:
                yield parser.take_chunk()
    parser.feed(b"")
    yield parser.take_chunk()


class _RowParser:
    def __init__(self, name: str, header: list[str]) -> None:
        self._name, self._header = name, header
        self.rows: list[list[str | None]] = []
        self._lines: list[int] = []
        self._depth = self._bytes_since_element = 0
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = self._doctype

    def feed(self, block: bytes) -> None:
        """An empty block ends the document."""
        if self._bytes_since_element > limits.ROW_LENGTH:
            self._refuse(f"the row is longer than {limits.ROW_LENGTH:,} bytes")
        try:
            self._parser.Parse(block, not block)
        except expat.ExpatError as error:
            self._refuse(f"the XML is damaged or cut short ({expat.ErrorString(error.code)})")
        except InputError:
            raise
        except (LookupError, ValueError):
            self._refuse("the XML declares an encoding that cannot be read")
        self._bytes_since_element += len(block)

    def take_chunk(self) -> Chunk:
        chunk = Chunk.of_rows(self.rows, len(self._header), self._lines)
        self.rows, self._lines = [], []
        return chunk

    def _start(self, element: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._bytes_since_element = 0
        if self._depth > limits.NESTING:
            self._refuse(f"the XML is nested more than {limits.NESTING} levels deep")
        if element == "row":
            self.rows.append([attributes.get(name) for name in self._header])
            self._lines.append(self._parser.CurrentLineNumber)

    def _end(self, _: str) -> None:
        self._depth -= 1

    def _doctype(self, *_: object) -> None:
        self._refuse("a DOCTYPE can declare XML entities, which are not allowed")

    def _refuse(self, problem: str) -> NoReturn:
        raise InputError(
            f"{self._name}, line {self._parser.CurrentLineNumber}: {problem}. "
            "Use the dump as Stack Exchange publishes it."
        )
