"""A first run whose mapping closes no triangle says why, and writes nothing."""

from tests.store.graphs import count, cypher, last_transaction

MAPPED = ("--relationship-types", "PAID", "--time-property", "at")


def test_a_two_sided_mapping_is_refused_with_an_item_as_the_remedy(database, cli):
    cypher(
        database,
        """CREATE (shop:Shop {id: 'inn'}) WITH shop UNWIND [1, 2, 3] AS n
        CREATE (:Actor {id: n})-[:PAID {at: date('2024-01-01')}]->(shop)""",
    )
    before = last_transaction(database)
    outcome = cli("run", *MAPPED, "--actor-labels", "Actor", "--actor-labels", "Shop")
    assert outcome.code == 2
    assert "only from Actor to Shop" in outcome.err
    assert "item in the place of target" in outcome.err
    assert last_transaction(database) == before


def test_a_young_stream_waits_for_its_first_triangle(database, cli):
    pay = """UNWIND $pairs AS pair MERGE (a:Actor {id: pair[0]}) MERGE (b:Actor {id: pair[1]})
        CREATE (a)-[:PAID {at: date('2024-01-01')}]->(b)"""
    cypher(database, pay, pairs=[[number, number + 1] for number in range(12)])
    before = last_transaction(database)
    outcome = cli("run", *MAPPED)
    assert (outcome.code, "12 ties and no triangle" in outcome.out) == (0, True)
    assert last_transaction(database) == before

    cypher(database, pay, pairs=[[0, 2]])
    assert cli("run", *MAPPED).code == 0
    assert count(database, "(:Actor {communityRole: 'core'})") == 3
