"""Lets a request stop waiting for a call that may block for minutes."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

Value = TypeVar("Value")

_MOST_THREADS = 3


class BlockingCall(Generic[Value]):
    """A function that runs in threads of its own, for requests on one event loop.

    The driver cannot give up on a server that keeps its connection open and says nothing, so the
    request gives up instead, and leaves the thread behind. The threads are not the web server's,
    which the explorer's requests may all be holding, and they never delay the end of the process.

    Args:
        function: What to call.
    """

    def __init__(self, function: Callable[[], Value]) -> None:
        self._function = function
        self._calls: list[Future[Value]] = []

    async def within(self, seconds: float) -> Value:
        """Call the function, or share the latest call if several are still under way.

        Args:
            seconds: How long to wait for its result.

        Raises:
            TimeoutError: The call has not returned yet. What it returns later is not kept.
        """
        self._calls = [call for call in self._calls if not call.done()]
        if len(self._calls) < _MOST_THREADS:
            self._calls.append(self._start())
        return await asyncio.wait_for(asyncio.wrap_future(self._calls[-1]), seconds)

    def _start(self) -> Future[Value]:
        call: Future[Value] = Future()
        # Once it counts as running, a request that gives up cannot cancel it for the others.
        call.set_running_or_notify_cancel()
        threading.Thread(target=self._run, args=(call,), name="probe", daemon=True).start()
        return call

    def _run(self, call: Future[Value]) -> None:
        try:
            call.set_result(self._function())
        except Exception as error:
            call.set_exception(error)
