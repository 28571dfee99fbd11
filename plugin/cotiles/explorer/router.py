"""The explorer, as a part of an application."""

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

from cotiles.explorer.api import api_router
from cotiles.explorer.assets import assets
from cotiles.explorer.downloads import downloads_router
from cotiles.explorer.pages import pages_router
from cotiles.store.store import Store

_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
"""Not left to `mimetypes`: Windows may call a script plain text, which no browser would run."""


def explorer_router(store: Store, *, read_only: bool = False) -> APIRouter:
    """Return all the explorer's routes. If `read_only`, it takes no verdicts.

    Give the application `docs_url=None`: FastAPI's own page loads from another host.
    """
    router, served = APIRouter(), assets()
    router.include_router(pages_router(store, read_only=read_only))
    router.include_router(downloads_router(store))
    router.include_router(api_router(store, read_only=read_only))

    @router.get("/assets/{name}", include_in_schema=False)
    def asset(name: str) -> FileResponse:
        if name not in served:
            raise HTTPException(404)
        path = served[name]
        headers = {"Cache-Control": "max-age=600"}
        return FileResponse(path, media_type=_TYPES[path.suffix], headers=headers)

    return router
