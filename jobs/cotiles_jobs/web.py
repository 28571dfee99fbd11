"""The service's routes: probes, metrics and the explorer."""

import logging
from typing import Any

from fastapi import FastAPI
from fastapi.responses import JSONResponse, Response
from prometheus_client import CONTENT_TYPE_LATEST

import cotiles
from cotiles.errors import CotilesError
from cotiles.explorer.router import explorer_router
from cotiles.store.processing.status import read_status
from cotiles.store.store import Store
from cotiles_jobs.metrics import Metrics
from cotiles_jobs.scheduler import Scheduler

log = logging.getLogger(__name__)


def build_app(store: Store, scheduler: Scheduler, metrics: Metrics) -> FastAPI:
    app = FastAPI(title="cotiles", version=cotiles.__version__, docs_url=None, redoc_url=None)
    app.include_router(explorer_router(store))

    @app.get("/health")
    async def health() -> Response:
        """Asks nothing of Neo4j: restarting the service would not bring that back."""
        return _probe([] if scheduler.is_alive else ["the scheduler has stopped"])

    @app.get("/ready")
    def ready() -> Response:
        problems = [f"{name} is failing" for name in scheduler.failing_steps]
        if not scheduler.is_running:
            problems.append("the jobs are not running")
        if not _answers(store):
            problems.append("Neo4j does not answer")
        return _probe(problems, role=scheduler.role)

    @app.get("/metrics")
    def scrape() -> Response:
        status = _status(store)
        own = {
            "databaseUp": bool(status),
            "active": scheduler.role in ("active", "lending"),
            "lending": scheduler.role == "lending",
        }
        return Response(metrics.exposition(status | own), media_type=CONTENT_TYPE_LATEST)

    return app


def _probe(problems: list[str], **details: str) -> Response:
    body = {"status": "failing" if problems else "ok", **details, "problems": problems}
    return JSONResponse(body, status_code=503 if problems else 200)


def _answers(store: Store) -> bool:
    """Asked once. A query would be retried for longer than a probe or a scrape waits."""
    try:
        with store.database.explaining_failures():
            store.database.driver.verify_connectivity()
    except CotilesError:
        return False
    return True


def _status(store: Store) -> dict[str, Any]:
    try:
        return read_status(store) if _answers(store) else {}
    except CotilesError as error:
        log.warning("The graph's status could not be read: %s", error)
        return {}
