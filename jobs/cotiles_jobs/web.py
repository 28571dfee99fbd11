"""The service's routes: probes, metrics and the explorer."""

import logging
from typing import Any

from fastapi import FastAPI
from fastapi.responses import JSONResponse, Response
from prometheus_client import CONTENT_TYPE_LATEST

import cotiles
from cotiles.errors import CotilesError
from cotiles.explorer.router import explorer_router
from cotiles.pipeline.status import read_status
from cotiles.store.store import Store
from cotiles_jobs.deadline import BlockingCall
from cotiles_jobs.metrics import Metrics
from cotiles_jobs.scheduler import Scheduler

# A scrape waits for one after the other, and Prometheus gives up after 10 seconds.
_ANSWER_SECONDS = 2
_STATUS_SECONDS = 4

log = logging.getLogger(__name__)


def build_app(
    store: Store, scheduler: Scheduler, metrics: Metrics, *, read_only: bool = False
) -> FastAPI:
    app = FastAPI(title="cotiles", version=cotiles.__version__, docs_url=None, redoc_url=None)
    app.include_router(explorer_router(store, read_only=read_only))
    ping = BlockingCall(lambda: _ping(store))
    reading = BlockingCall(lambda: read_status(store))

    @app.get("/health")
    async def health() -> Response:
        """Asks nothing of Neo4j: restarting the service would not bring that back."""
        return _probe([] if scheduler.is_alive else ["the scheduler has stopped"])

    @app.get("/ready")
    async def ready() -> Response:
        problems = [f"{name} is failing" for name in scheduler.failing_steps]
        if not scheduler.is_running:
            problems.append("the jobs are not running")
        if not await _answers(ping):
            problems.append("Neo4j does not answer")
        return _probe(problems, role=scheduler.role)

    @app.get("/metrics")
    async def scrape() -> Response:
        is_up = await _answers(ping)
        status = await _status(reading) if is_up else {}
        own = {
            "databaseUp": is_up,
            "active": scheduler.role in ("active", "lending"),
            "lending": scheduler.role == "lending",
        }
        return Response(metrics.exposition(status | own), media_type=CONTENT_TYPE_LATEST)

    return app


def _probe(problems: list[str], **details: str) -> Response:
    body = {"status": "failing" if problems else "ok", **details, "problems": problems}
    return JSONResponse(body, status_code=503 if problems else 200)


def _ping(store: Store) -> None:
    """Asks once, where `Database.read` would try again for longer than a probe waits."""
    with store.database.explaining_failures(), store.database.session() as session:
        session.run("RETURN 1").consume()


async def _answers(ping: BlockingCall[None]) -> bool:
    try:
        await ping.within(_ANSWER_SECONDS)
    except (CotilesError, TimeoutError):
        return False
    return True


async def _status(reading: BlockingCall[dict[str, Any]]) -> dict[str, Any]:
    try:
        return await reading.within(_STATUS_SECONDS)
    except TimeoutError:
        log.warning("The graph's status was not read within %s seconds.", _STATUS_SECONDS)
    except CotilesError as error:
        log.warning("The graph's status could not be read: %s", error)
    return {}
