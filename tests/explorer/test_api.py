import math
from collections import Counter

import pytest
from fastapi.testclient import TestClient

import cotiles
from cotiles.explorer.viewer import viewer_app
from tests.explorer.story import CHESS, ODD_IDS, SETTINGS, live_rows, story
from tests.indexes import STAFF


def client_of(store):
    return TestClient(viewer_app(store), base_url="http://localhost")


@pytest.fixture
def get(told):
    def fetch(route, **parameters):
        response = client_of(told).get(f"/api/{route}", params=parameters)
        assert response.status_code == 200, response.text
        return response.json()

    return fetch


@pytest.fixture(scope="module")
def windows():
    return list(cotiles.detect(story(), **SETTINGS))


def community_about(get, label):
    (found,) = get("communities", q=label)["communities"]["items"]
    return found["id"]


def test_the_overview_has_the_communities_and_overlaps_of_an_analysis(get, windows):
    overview, last = get("communities"), windows[-1]
    shown = [(c["id"], c["name"], c["size"]) for c in overview["communities"]["items"]]
    expected = last.communities.sort_values(["size", "id"], ascending=[False, True])
    assert shown == list(expected[["id", "name", "size"]].itertuples(index=False, name=None))
    counts = last.counts | {"byChance": (last.communities.strengthLevel == "none").sum()}
    assert overview["totals"] == {key: counts[key] for key in overview["totals"]}
    members = last.memberships.groupby("communityId")["actor"].agg(set)
    shared = {(a, b): len(members[a] & members[b]) for a in members.index for b in members.index}
    assert {(o["community"], o["other"]): o["shared"] for o in overview["overlaps"]} == {
        (a, b): count for (a, b), count in shared.items() if a < b and count
    }
    assert overview["overlaps"]


def test_pages_of_actors_hold_everyone_once_with_the_worst_fit_first(get, windows):
    expected = windows[-1].actors
    pages = [get("actors", offset=offset, limit=7) for offset in range(0, len(expected) + 7, 7)]
    actors = [actor for page in pages for actor in page["items"]]
    assert {page["total"] for page in pages} == {len(expected)}
    assert Counter(actor["id"] for actor in actors) == Counter(expected["id"])
    assert [a["misfitScore"] for a in actors] == sorted(expected["misfitScore"], reverse=True)
    assert actors[0]["id"] == "spammer"


def test_actors_are_searched_by_id_or_label_and_sorted_either_way(get):
    def ids(**parameters):
        return [actor["id"] for actor in get("actors", **parameters)["items"]]

    assert ids(q="CHESS-", sort="id", order="asc") == CHESS
    assert ids(q="CHESS-", sort="id", order="desc") == CHESS[::-1]
    assert set(ids(q="pills")) == {"spammer", "tea-0"}


@pytest.mark.parametrize("actor", ODD_IDS)
def test_any_id_finds_its_own_actor(get, actor):
    assert get("actor", actor=actor)["actor"]["id"] == actor


def test_a_number_is_told_from_the_same_digits_as_text(get, told):
    told.database.write("CREATE (:Actor {id: 7}), (:Actor {id: 8})")
    assert get("actor", actor=7)["actor"]["id"] == "7"
    assert get("actor", actor=7, numeric=True)["actor"]["id"] == 7
    assert get("actor", actor=8)["actor"]["id"] == 8


def test_an_actor_has_the_history_of_an_analysis(get, windows):
    history = get("actor", actor="spammer")["history"]
    expected = [w.actors.set_index("id").loc["spammer", "misfitScore"] for w in windows]
    assert [scores["misfitScore"] for scores in history] == expected


def test_an_actor_s_labels_are_set_against_its_community_s(get):
    shares = {use.pop("label"): use for use in get("actor", actor="spammer")["labels"]}
    assert shares["casino"]["actor"] == 7 / 8
    assert shares["chess"]["actor"] == 1 / 8
    assert shares["chess"]["community"] > 0.75 > 0.25 > shares["casino"]["community"]


def test_the_interactions_are_the_live_ones_and_can_be_narrowed(get):
    live = live_rows().query("source == 'spammer'")
    found = get("interactions", actor="spammer")["items"]
    assert Counter((row["contact"]["id"], *row["labels"]) for row in found) == Counter(
        (target, *labels) for target, labels in zip(live["target"], live["labels"], strict=True)
    )
    for narrowing in ({"label": "pills"}, {"community": community_about(get, "tea")}):
        narrowed = get("interactions", actor="spammer", **narrowing)["items"]
        assert [row["contact"]["id"] for row in narrowed] == ["tea-0", "tea-0"]


def test_an_inactive_actor_has_no_scores_but_still_its_past(get):
    assert get("actor", actor="gone")["actor"]["misfitScore"] is None
    assert get("interactions", actor="gone")["total"] == 1
    assert get("circles", actor="gone")["circles"] == []


def test_a_community_has_the_live_edges_between_its_members(get):
    view = get("community", community=community_about(get, "sailing"))
    assert len(view["members"]) == 9
    assert [edge["interactions"] for edge in view["edges"]] == [2] * math.comb(9, 2)
    assert view["labels"] == [{"label": "sailing", "name": "sailing", "share": 1}]


def test_the_timeline_shows_the_smaller_sailing_club_flowing_into_the_larger(get):
    survivor = community_about(get, "sailing")
    timeline = get("timeline", community=survivor)
    sizes = {lane["community"]["id"]: lane["sizes"] for lane in timeline["lanes"]["items"]}
    assert sizes.pop(survivor) == [5, 5, 9, 9, 9]
    ((merged, its_sizes),) = sizes.items()
    assert its_sizes == [4, 4, 0, 0, 0]
    assert timeline["flows"] == [{"window": 1, "source": merged, "target": survivor, "actors": 4}]
    assert [(c["kind"], c["communityId"], c["otherId"]) for c in timeline["changes"]] == [
        ("merge", merged, survivor)
    ]


def test_a_community_that_has_ended_has_a_page_that_says_where_it_went(get, told):
    (merge,) = get("timeline")["changes"]
    page = client_of(told).get(f"/community?community={merge['communityId']}").text
    assert "ended on 6 Jan 2024" in page
    assert "merged into" in page


def test_circles_are_filtered_and_summarised(get):
    view = get("circles", actor="chess-7", count=2)
    about = {circle["focus"][0]: circle for circle in view["circles"]}
    assert set(about["tea"]["members"]) == {f"tea-{n}" for n in range(5)}
    assert view["summary"]["coverage"] == 1
    tea = get("circles", actor="chess-7", focus="tea", pick=about["tea"]["number"])
    assert tea["circles"] == [about["tea"]]
    assert tea["picked"]["coverage"] == 5 / 12


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("actor?actor=nobody", 404, "nobody"),
        ("community?community=999", 404, "999"),
        ("actors?limit=501", 422, "limit"),
        ("actors?offset=-1", 422, "offset"),
        ("actors?sort=name", 422, "sort"),
        ("community?community=99999999999999999999", 422, "community"),
        ("circles?actor=fan&coverage=nan", 422, "coverage"),
        ("actor", 422, "actor"),
    ],
)
def test_a_bad_request_is_explained(told, address, status, words):
    response = client_of(told).get(f"/api/{address}")
    assert response.status_code == status
    assert words in response.json()["detail"]


def test_the_description_offers_no_write_but_the_verdict(unreachable):
    paths = client_of(unreachable).get("/openapi.json").json()["paths"]
    assert [path for path, route in paths.items() if set(route) != {"get"}] == ["/api/verdict"]
    limit = next(p for p in paths["/api/actors"]["get"]["parameters"] if p["name"] == "limit")
    assert limit["schema"]["maximum"] == 500


def test_a_database_that_is_down_gives_503(unreachable):
    response = client_of(unreachable).get("/api/communities")
    assert response.status_code == 503
    assert "Cannot reach" in response.json()["detail"]


def test_the_map_that_is_sent_in_two_parts_is_one_page(told):
    page = client_of(told).get("/map").text
    assert page.startswith("<!doctype html>")
    assert (page.count("<head>"), page.count("</html>")) == (1, 1)


def test_another_name_for_this_machine_is_refused(unreachable):
    assert client_of(unreachable).get("/docs", headers={"Host": "example.org"}).status_code == 400


def test_a_community_born_since_the_last_scoring_is_shown(told):
    """As a service leaves it between two scorings: with members, and nothing else."""
    told.database.write(
        """MATCH (model:CotilesModel) SET model.clock = model.clock + 1
        CREATE (:Community {cotiles: true, id: 900, active: true})
            <-[:MEMBER_OF {cotiles: true, role: 'core'}]-
        (:Actor {id: 'newcomer', communityId: 900, communityRole: 'core', communityIds: [900],
                 coreCommunityIds: [900]})"""
    )
    for address in ("map", "timeline", "community?community=900", "actor?actor=newcomer"):
        assert "community 900" in client_of(told).get(f"/{address}").text, address
    assert "Not scored yet" in client_of(told).get("/outliers?q=newcomer").text
    told.database.write("MATCH (c:Community {id: 900})--(a) DETACH DELETE c, a")


def test_every_page_follows_a_mapping_a_prefix_and_an_endless_ttl(told):
    with cotiles.connect(driver=told.database.driver, **STAFF) as graph:
        graph.write(story().query("source != 'spammer'"))
        graph.process(ttl="inf", window="2d")
        client = client_of(graph._store)
        assert client.get("/api/actor?actor=spammer").status_code == 404
        chess = client.get("/api/communities?q=chess").json()["communities"]["items"][0]["id"]
        for address in (
            "outliers?q=chess-7",
            f"community?community={chess}",
            "actor?actor=chess-7",
        ):
            text = client.get(f"/{address}").text
            assert "chess-7" in text
            assert "Staff member" in text
        assert "merged into" in client.get("/timeline").text


def test_an_actors_page_counts_its_contacts_as_its_reason_does(told):
    client = client_of(told)
    view = client.get("/api/actor?actor=spammer").json()
    most, total = view["contacts"][0], view["contactCount"]
    counts = f"{most['count']} of its {total} contacts are in community {most['community']['id']} "
    assert view["actor"]["outlierReason"].startswith(counts)
    assert f"Where its {total} contacts are" in client.get("/actor?actor=spammer").text
