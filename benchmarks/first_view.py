"""How long the explorer's first view takes with 100,000 live actors. The target is 2 seconds.

Each visit is that of a new browser profile, with nothing cached, and is timed from the start of the
navigation. What counts is the time until Plotly has drawn every figure and the map answers the
mouse. The page is painted earlier, with a still sketch in the map's place, and that time is only
printed. The first visit also finds Neo4j with no query planned.
"""

import argparse
import statistics
import sys

from playwright.sync_api import Browser, sync_playwright

import cotiles
from benchmarks.browser import QUIET, find_browser
from benchmarks.scratch_server import scratch_server
from cotiles.explorer.links import actor_link, community_link
from cotiles.explorer.requests import FindCommunities
from cotiles.explorer.sources.graph import GraphResults
from cotiles.explorer.viewer import viewer_app
from cotiles.store.store import Store
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from cotiles_jobs.listener import listen, serving, url_of

TARGET_SECONDS = 2
VISITS = 5

_TIMES_ONCE_DRAWN = """() => {
    if (document.readyState !== "complete" || document.querySelector("figure:not([data-drawn])")) {
        return null;
    }
    const [painted] = performance.getEntriesByName("painted");
    const [navigation] = performance.getEntriesByType("navigation");
    return painted && [navigation.responseEnd, painted.startTime, performance.now()];
}"""


def visit(browser: Browser, address: str) -> list[float]:
    """The seconds until the page is served, until it is painted, and until Plotly has drawn."""
    with browser.new_context(viewport={"width": 1366, "height": 800}) as context:
        page = context.new_page()
        page.goto(address, wait_until="commit", timeout=120_000)
        times = page.wait_for_function(_TIMES_ONCE_DRAWN).json_value()
        if not page.locator("tbody tr, #reviewed").count():
            sys.exit(f"{address} shows no results: {page.inner_text('main')}")
        return [milliseconds / 1000 for milliseconds in times]


def measure(store: Store, program: str) -> float:
    """Prints every view's times, and returns the median of the first view's."""
    with (
        listen("127.0.0.1", 0) as listener,
        serving(viewer_app(store), listener),
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)

        def timed(name: str, link: str) -> float:
            served, painted, plotted = visit(browser, f"{url_of(listener)}/{link}")
            print(f"{name:<14}served {served:.2f} s, painted {painted:.2f}, Plotly {plotted:.2f}")
            return plotted

        first_views = [timed(f"map, visit {number + 1}", "map") for number in range(VISITS)]
        overview = GraphResults(store).overview(FindCommunities())
        timed("today", "")
        timed("community", community_link(overview.communities.items[0].id))
        timed("actor", actor_link(overview.outliers[0].id))
        timed("outliers", "outliers")
        timed("over time", "timeline")
    print(f"{overview.totals.actors:,} live actors in {overview.totals.communities:,} communities")
    return statistics.median(first_views)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actors", type=int, default=101_000, help="a few will not be live")
    plan = Plan(actors=parser.parse_args().actors, degree=8, windows=2)
    if not (program := find_browser()):
        sys.exit("Neither Chromium nor Chrome is on the PATH.")
    with (
        scratch_server() as server,
        cotiles.connect(server.uri, username=server.username, password=server.password) as graph,
    ):
        graph.write(generate(plan).interactions)
        graph.process()
        median = measure(graph._store, program)
    print(f"The first view takes {median:.2f} s: {median / TARGET_SECONDS:.0%} of the target.")
    return int(median > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
