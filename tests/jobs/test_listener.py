import asyncio
import socket
import threading

from cotiles_jobs import listener


def test_a_stop_during_a_slow_request_is_one_line_and_no_traceback(monkeypatch, caplog):
    has_begun = threading.Event()

    async def endless(scope, receive, send):
        if scope["type"] == "http":
            has_begun.set()
            await asyncio.Event().wait()

    monkeypatch.setattr(listener, "_GRACE_SECONDS", 0)
    with (
        listener.listen("127.0.0.1", 0) as ours,
        socket.create_connection(ours.getsockname()) as client,
        listener.serving(endless, ours),
    ):
        client.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert has_begun.wait(60)
    assert "Cancel 1 running task" in caplog.text
    assert "Traceback" not in caplog.text
