"""Puts a view into the frame of every page: the date control, the search box and the colours."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from fastapi.responses import HTMLResponse, Response, StreamingResponse

from cotiles.errors import CotilesError
from cotiles.explorer import requests
from cotiles.explorer.colours import communities_in, view_colours
from cotiles.explorer.figures.dial import dial
from cotiles.explorer.rendering import render
from cotiles.explorer.routing import Failure, reachable
from cotiles.explorer.scene import Scene
from cotiles.explorer.sources.activity import stream_activity
from cotiles.explorer.sources.graph import GraphResults
from cotiles.explorer.sources.past import PastResults, results_at
from cotiles.readers.instants import instant
from cotiles.store.store import Store
from cotiles.stream.time import to_datetime

# The browser itself then refuses any other host, and any script but our files.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {"Content-Security-Policy": _POLICY, "Cache-Control": "no-store"}

_Asked = TypeVar("_Asked", bound=requests.Request)


class ViewContent(NamedTuple):
    """What a view puts into the frame.

    Attributes:
        values: The variables of its template.
        coloured: The records whose communities it draws in colour.
        subject: The community that it is about, if any.
    """

    values: dict[str, Any]
    coloured: list[Any]
    subject: int | None = None


@dataclass(frozen=True)
class PageFrame:
    """Makes the pages of one explorer.

    Attributes:
        store: The model's store.
        read_only: Whether the pages leave out the controls for verdicts.
    """

    store: Store
    read_only: bool

    def page(
        self, name: str, asked: _Asked, view: Callable[[GraphResults, _Asked], ViewContent]
    ) -> Response:
        """Return the page of this name, or one that says why not and still has the date control."""
        frame: dict[str, Any] = {"page": name, "asked": asked, "read_only": self.read_only}
        try:
            present = GraphResults(reachable(self.store))
            frame["dial"] = dial(stream_activity(present), instant(asked.at))
            results = results_at(self.store, instant(asked.at))
            content = view(results, asked)
            shown = communities_in(content.coloured)
            colours = view_colours(shown, results.largest_communities(), content.subject)
        except CotilesError as error:
            return failure_page(Failure.of(error), Scene(asked.at), **frame)
        frame |= {
            "clock": to_datetime(results.clock),
            "scored_at": to_datetime(results.state.scored_clock or results.clock),
            "is_past": isinstance(results, PastResults),
        }
        return html_page(name, Scene(asked.at, colours), **frame, **content.values)


def html_page(template: str, scene: Scene, status_code: int = 200, /, **values: Any) -> Response:
    """Return a filled template, with the headers of every page."""
    return HTMLResponse(render(template, scene, **values), status_code, _HEADERS)


def failure_page(failure: Failure, scene: Scene, **frame: Any) -> Response:
    """Return a page that says what went wrong."""
    # A page that waits for the graph has not failed: it says why, and tries again.
    status_code = 200 if failure.is_passing else failure.status
    return html_page("failure", scene, status_code, failure=failure, **frame)


def opened_early(page: Callable[[], Response]) -> Response:
    """Let the browser fetch the scripts and the styles while Neo4j answers."""

    def parts() -> Iterator[bytes]:
        yield (opening := render("opening", Scene()).encode())
        yield bytes(page().body).removeprefix(opening)

    return StreamingResponse(parts(), headers=_HEADERS, media_type="text/html")
