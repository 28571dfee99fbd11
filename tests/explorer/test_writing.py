import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

from cotiles.explorer.router import explorer_router
from cotiles.explorer.viewer import viewer_app
from cotiles.explorer.writing import refusal_to_write

VERDICT = {"actor": "ada", "verdict": "confirmed"}


@pytest.mark.parametrize(
    "headers",
    [
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Origin": "http://localhost:3000"},
        {"Origin": "http://localhost:3000"},
        {"Origin": "null"},
        {"Content-Type": "text/plain"},
    ],
)
def test_what_another_site_can_send_is_refused(unreachable, headers):
    client = TestClient(viewer_app(unreachable), base_url="http://localhost")
    assert client.post("/api/verdict", json=VERDICT, headers=headers).status_code == 403


def test_a_name_that_was_pointed_at_this_machine_is_refused(unreachable):
    client = TestClient(viewer_app(unreachable), base_url="http://localhost")
    headers = {"Host": "other.example", "Origin": "http://other.example"}
    assert client.post("/api/verdict", json=VERDICT, headers=headers).status_code == 400


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"origin": "http://desk:80"},
        {"origin": "https://proxy", "sec-fetch-site": "same-origin"},
    ],
)
def test_programs_and_our_own_pages_may_write(headers):
    usual = {"host": "desk:80", "content-type": "application/json; charset=utf-8"}
    assert refusal_to_write(usual | headers, read_only=False) is None


def test_a_read_only_explorer_takes_no_verdict(unreachable):
    app = FastAPI()
    app.include_router(explorer_router(unreachable, read_only=True))
    response = TestClient(app).post("/api/verdict", json=VERDICT)
    assert response.status_code == 403
    assert "--read-only-explorer" in response.json()["detail"]
