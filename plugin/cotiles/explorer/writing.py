"""Decides whether a request may give a verdict, which is the explorer's only write.

A page elsewhere that points its own name at this machine is stopped earlier, by the viewer's list
of hosts or by the service's guard.
"""

from collections.abc import Mapping
from urllib.parse import urlsplit


def refusal_to_write(headers: Mapping[str, str], *, read_only: bool) -> str | None:
    """Return why a request with these headers, named in lower case, may not write, or None."""
    if read_only:
        return "This explorer is read-only. Use `cotiles review`, or drop --read-only-explorer."
    if _is_from_another_site(headers):
        return "Another site may not give verdicts."
    # A form cannot send this type, and another site's script must first ask, which we never grant.
    if headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
        return "Send the verdict with the header Content-Type: application/json."
    return None


def _is_from_another_site(headers: Mapping[str, str]) -> bool:
    # This header holds behind a proxy too, but browsers send it only to HTTPS and to localhost.
    if "sec-fetch-site" in headers:
        return headers["sec-fetch-site"] != "same-origin"
    if "origin" not in headers:
        return False
    try:
        return urlsplit(headers["origin"]).netloc != headers.get("host")
    except ValueError:
        return True
