import signal
import webbrowser
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.indexes import DEMO


@pytest.mark.names(**DEMO)
def test_the_demo_opens_in_the_browser_and_ends_at_ctrl_c(database, cli, monkeypatch):
    seen = {}

    def visit_and_interrupt(address):
        try:
            with build_opener(ProxyHandler({})).open(address, timeout=60) as response:
                seen[address] = response.read().decode()
        finally:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(webbrowser, "open", visit_and_interrupt)
    outcome = cli("demo", "--open")
    ((address, page),) = seen.items()
    assert outcome.code == 0
    assert address in outcome.out
    assert "among 432 live actors" in page
