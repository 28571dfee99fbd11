"""What no single, current Neo4j can be made to say is said by a socket that speaks Bolt."""

import socket
import struct
import threading
from contextlib import contextmanager, suppress

import neo4j
import pytest

from cotiles.store.connection import Database, DatabaseError

HELLO, GOODBYE, RESET, RUN = 0x01, 0x02, 0x0F, 0x10
SUCCESS, IGNORED, FAILURE = b"\xb1\x70", b"\xb0\x7e", b"\xb1\x7f"


def packed(**texts):
    """A map of texts, in Bolt's encoding."""
    words = (word.encode() for entry in texts.items() for word in entry)
    return bytes([0xA0 + len(texts)]) + b"".join(bytes([0xD0, len(word)]) + word for word in words)


def read_message_kind(stream):
    message = b""
    while size := struct.unpack(">H", stream.read(2))[0]:
        message += stream.read(size)
    return message[1]


@contextmanager
def bolt_socket(agent, protocol, first_failure=None):
    """Yields its address, and a list that grows by one for each query that it is sent."""
    queries = []

    def converse(client, stream):
        stream.read(20)
        client.sendall(bytes([0, 0, protocol[1], protocol[0]]))
        has_failed = False
        while (kind := read_message_kind(stream)) != GOODBYE:
            has_failed = has_failed and kind != RESET
            reply = IGNORED if has_failed else SUCCESS + packed()
            if kind == HELLO:
                reply = SUCCESS + packed(server=agent, connection_id="bolt-1")
            if kind == RUN:
                queries.append(kind)
                if first_failure and len(queries) == 1:
                    has_failed = True
                    reply = FAILURE + packed(code=first_failure, message="It failed.")
            client.sendall(struct.pack(">H", len(reply)) + reply + b"\0\0")

    def serve():
        with suppress(OSError):
            while True:
                client, _ = listener.accept()
                with client, client.makefile("rb") as stream, suppress(struct.error):
                    converse(client, stream)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"bolt://127.0.0.1:{listener.getsockname()[1]}", queries


@pytest.mark.parametrize(
    ("agent", "protocol"),
    [("Neo4j/4.4.44", (4, 4)), ("Neo4j/5.1.0", (5, 0)), ("Neo4j/5.20.0", (5, 4))],
)
def test_an_old_server_is_reported_as_too_old(cli, monkeypatch, agent, protocol):
    with bolt_socket(agent, protocol) as (uri, _):
        monkeypatch.setenv("NEO4J_URI", uri)
        code, _, err = cli("status")
    assert code == 1
    assert f"is too old: it is {agent}. Upgrade it to 5.26 or later." in err


@pytest.mark.parametrize(
    "code",
    [
        "Neo.ClientError.Cluster.NotALeader",
        "Neo.TransientError.Cluster.ReplicationFailure",
        "Neo.TransientError.General.DatabaseUnavailable",
    ],
)
def test_a_write_that_may_have_been_committed_is_not_repeated(code):
    with (
        bolt_socket("Neo4j/5.26.0", (5, 4), code) as (uri, queries),
        neo4j.GraphDatabase.driver(uri) as driver,
        pytest.raises(DatabaseError) as failure,
    ):
        Database(driver, "neo4j", "Neo4j").write("CREATE ()")
    assert failure.value.__cause__.is_retryable()
    assert len(queries) == 1


@pytest.mark.parametrize(
    ("verb", "code"),
    [
        ("write", "Neo.TransientError.Transaction.DeadlockDetected"),
        ("read", "Neo.TransientError.General.DatabaseUnavailable"),
    ],
)
def test_what_wrote_nothing_is_repeated(verb, code):
    with (
        bolt_socket("Neo4j/5.26.0", (5, 4), code) as (uri, queries),
        neo4j.GraphDatabase.driver(uri) as driver,
    ):
        getattr(Database(driver, "neo4j", "Neo4j"), verb)("RETURN 1")
    assert len(queries) == 2
