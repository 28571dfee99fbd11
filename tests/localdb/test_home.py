import neo4j
import pytest


def test_the_server_refuses_any_password_but_its_own(neo4j_server):
    driver = neo4j.GraphDatabase.driver(neo4j_server.uri, auth=("neo4j", "neo4j"))
    with driver, pytest.raises(neo4j.exceptions.AuthError):
        driver.verify_connectivity()


def test_the_server_listens_on_loopback_only_and_reports_to_nobody(bare_database):
    rows = bare_database.execute_query("SHOW SETTINGS YIELD name, value").records
    settings = {row["name"]: row["value"] for row in rows}
    assert settings["server.bolt.listen_address"].startswith("127.0.0.1:")
    for switch in ("server.http.enabled", "dbms.usage_report.enabled", "client.allow_telemetry"):
        assert settings[switch] == "false"


def test_the_server_speaks_the_cypher_of_its_distribution(database):
    summary = database.execute_query("EXPLAIN RETURN 1").summary
    is_of_2026 = summary.server.agent.startswith("Neo4j/2026")
    assert summary.plan["args"]["version"] == ("25" if is_of_2026 else "5")
