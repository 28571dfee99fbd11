import socket
from contextlib import ExitStack

import neo4j
import pytest
from playwright.sync_api import expect, sync_playwright

import cotiles
from benchmarks.browser import QUIET, find_browser
from cotiles.explorer.viewer import viewer_app
from cotiles.settings.mapping import MappingSettings
from cotiles.store.connection import Database
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles_jobs.listener import listen, serving, url_of
from tests.explorer.story import SETTINGS, story
from tests.server import connect

# Playwright waits for a condition, so this only has to end a test that would never pass.
PATIENCE_MILLISECONDS = 120_000
expect.set_options(timeout=PATIENCE_MILLISECONDS)


@pytest.fixture(scope="module")
def told(neo4j_server):
    """The story's graph, which the tests of a module share."""
    with connect(neo4j_server) as driver:
        driver.execute_query("MATCH (node) DETACH DELETE node")
        with cotiles.connect(driver=driver, **SETTINGS) as graph:
            graph.write(story())
            graph.process()
            yield graph._store


@pytest.fixture
def unreachable():
    """A store at a port of ours on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        uri = f"bolt://127.0.0.1:{reserved.getsockname()[1]}"
        with neo4j.GraphDatabase.driver(uri) as driver:
            yield Store(Database(driver, None, f"Neo4j at {uri}"), Schema(MappingSettings()))


@pytest.fixture
def serve():
    """`serve(store)` gives the address of an explorer on it."""
    with ExitStack() as stack:

        def start(store):
            listener = stack.enter_context(listen("127.0.0.1", 0))
            stack.enter_context(serving(viewer_app(store), listener))
            return url_of(listener)

        yield start


# Not for the session: while Playwright is open, its event loop is this thread's.
@pytest.fixture(scope="module")
def browser():
    if not (program := find_browser()):
        pytest.skip("neither Chromium nor Chrome is on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def page(browser):
    """A tab. The test fails if it logs an error, or asks anything of another host."""
    faults = []

    def check_host(request):
        if not request.url.startswith(("http://127.0.0.1:", "file:", "data:", "blob:")):
            faults.append(request.url)

    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        context.set_default_timeout(PATIENCE_MILLISECONDS)
        tab = context.new_page()
        tab.on("console", lambda line: line.type == "error" and faults.append(line.text))
        tab.on("pageerror", lambda error: faults.append(error))
        tab.on("request", check_host)
        yield tab
    assert faults == []
