import socket
import subprocess

import neo4j
import pytest

import cotiles
from cotiles import CotilesError, InputError
from cotiles.localdb.process import Extras
from cotiles.localdb.server import local_server
from cotiles.store.connection import Database, DatabaseError
from cotiles.stream.interactions import Interactions
from tests.server import SHORT_LIVED
from tests.store.graphs import SETTINGS, assert_analyzed, count, day, last_transaction, triangle

ROWS = triangle(day(0))


def write_and_process(*uri, **settings):
    with cotiles.connect(*uri, **settings) as graph:
        graph.write(Interactions.from_rows(ROWS))
        return graph.process(**SETTINGS)


def test_a_wrong_password_gives_one_message_without_it(database, cli, monkeypatch):
    before = last_transaction(database)
    monkeypatch.setenv("NEO4J_PASSWORD", "not-this-one")
    code, out, err = cli("run")
    assert (code, out, len(err.splitlines())) == (1, "", 1)
    assert "NEO4J_PASSWORD" in err
    assert "not-this-one" not in err
    assert last_transaction(database) == before


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_an_unreachable_server_gives_one_message(cli, monkeypatch, scheme):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        uri = f"{scheme}://127.0.0.1:{silent.getsockname()[1]}"
        monkeypatch.setenv("NEO4J_URI", uri)
        code, out, err = cli("run")
    assert (code, out, len(err.splitlines())) == (1, "", 1)
    assert f"Cannot reach Neo4j at {uri}" in err


@pytest.mark.parametrize("uri", ["http://127.0.0.1", "127.0.0.1", "bolt://me:secret@127.0.0.1"])
def test_what_is_no_address_is_refused_without_showing_a_login(uri):
    with pytest.raises(InputError, match="NEO4J_URI") as refusal:
        cotiles.connect(uri)
    assert "secret" not in str(refusal.value)


def test_a_missing_database_is_named(database):
    with pytest.raises(CotilesError, match=r"no database 'other'.*NEO4J_DATABASE"):
        cotiles.connect(database="other")


def test_a_driver_of_the_users_stays_open(database):
    assert write_and_process(driver=database).live_interactions == 3
    assert count(database) == 3


def test_a_py2neo_graph_is_a_connection(database, neo4j_server, monkeypatch):
    py2neo = pytest.importorskip("py2neo")
    graph = py2neo.Graph(neo4j_server.uri, auth=(neo4j_server.username, neo4j_server.password))
    for variable in neo4j_server.environment:
        monkeypatch.delenv(variable)
    write_and_process(driver=graph)
    assert graph.evaluate("MATCH (c:Community) RETURN c.size") == 3
    graph.service.connector.close()


def test_reads_are_sent_as_reads_and_carry_the_bookmark_of_the_last_write(store, database):
    with pytest.raises(DatabaseError) as refusal:
        store.database.read("CREATE (:Written)")
    assert refusal.value.code.endswith("AccessMode")
    store.database.write("CREATE (:Written)")
    assert last_transaction(database) <= set(
        database.execute_query_bookmark_manager.get_bookmarks()
    )


def test_a_read_outlives_a_lost_connection_and_a_write_is_not_repeated(neo4j_server):
    login = (neo4j_server.username, neo4j_server.password)
    own = """CALL dbms.listConnections() YIELD connectionId, userAgent WHERE userAgent = 'to cut'
        RETURN connectionId AS id"""
    cut = """CALL dbms.killConnection($id) YIELD message
        UNWIND range(1, CASE message WHEN 'Connection found' THEN 100000000 ELSE 1 END) AS wait
        RETURN count(wait) AS waited"""
    with neo4j.GraphDatabase.driver(neo4j_server.uri, auth=login, user_agent="to cut") as driver:
        ours = Database(driver, None, "Neo4j")
        assert ours.read(cut, *ours.read(own)) == [{"waited": 1}]
        with pytest.raises(DatabaseError, match="Cannot reach"):
            ours.write(cut, *ours.read(own))


def test_the_main_job_runs_through_a_routing_driver(database, neo4j_server):
    write_and_process(neo4j_server.uri.replace("bolt://", "neo4j://"))
    assert_analyzed(database, ROWS)


def test_routing_over_tls(no_other_neo4j, tmp_path, monkeypatch):
    certificate = tmp_path / "public.crt"
    request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -keyout private.key"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate]
    subprocess.run(["openssl", *request.split(), *names], check=True, capture_output=True)
    configuration = {
        "server.bolt.tls_level": "REQUIRED",
        "dbms.ssl.policy.bolt.enabled": "true",
        "dbms.ssl.policy.bolt.base_directory": tmp_path.as_posix(),
    }
    extras = Extras(configuration=configuration, java_options=SHORT_LIVED.java_options)
    with local_server(extras=extras) as address:
        place, password = address.uri.partition("://")[2], address.password
        with pytest.raises(CotilesError, match=r"\+s for TLS"):
            cotiles.connect(f"neo4j://{place}", password=password)
        with pytest.raises(CotilesError, match="Cannot trust the certificate"):
            cotiles.connect(f"neo4j+s://{place}", password=password)
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        with cotiles.connect(f"neo4j+s://{place}", password=password) as graph:
            graph.query("CREATE ()-[:INTERACTED]->()")
        with neo4j.GraphDatabase.driver(f"bolt+ssc://{place}", auth=("neo4j", password)) as driver:
            assert count(driver) == 1
