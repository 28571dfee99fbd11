"""The machine's own Chromium, for the explorer's benchmark and tests."""

import shutil

QUIET = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
"""Keeps the browser itself off the network."""


def find_browser() -> str | None:
    """Return the path of a browser. The headless shell comes first, since it starts quickest."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)
