import io
import sqlite3
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

from tests.readers.sample import refusal, rows_of, save


def test_a_chat_log_is_named():
    chat = Path(__file__).parents[1] / "ordinary_files" / "whatsapp.chat"
    assert "WhatsApp exports, not a table of interactions" in refusal(chat)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("[3/13/24, 9:00:01\u202fAM] Ann: Morning\n", "WhatsApp"),
        ("13.03.24, 09:00 - Ann: Morgen\n", "WhatsApp"),
        ('*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2 1\n', "Pajek"),
        ("digraph G {\n a -> b\n}\n", "Graphviz"),
        (':begin\nCREATE (:Person {name: "a"});\n', "Cypher"),
        (b"%PDF-1.7\n", "PDF"),
    ],
)
def test_other_formats_are_named(content, name):
    assert name in refusal(save(content))


def test_a_database_and_a_tar_archive_are_named():
    with closing(sqlite3.connect("data.db")) as database:
        database.execute("CREATE TABLE edges (source, target)")
    assert "SQLite" in refusal("data.db")
    with tarfile.open("data.tar.gz", "w:gz") as archive:
        archive.addfile(tarfile.TarInfo("empty.csv"), io.BytesIO())
    assert "tar archive" in refusal("data.tar.gz")


@pytest.mark.parametrize("actor", ["ORC", "graph", "commit", "create", "From"])
def test_an_actor_may_be_called_as_a_format_begins(actor):
    assert rows_of(save(f"{actor}\tb\t1709283600\nb\tc\t1709283601\n"))[0][0] == actor
