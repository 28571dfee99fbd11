import threading

import pytest

from cotiles.compute.threads import alongside


def test_work_alongside_runs_while_the_block_does():
    meeting = threading.Barrier(2, timeout=60)

    def meet():
        meeting.wait()
        return "met"

    with alongside(meet) as result:
        meeting.wait()
        assert result() == "met"


@pytest.mark.parametrize("in_thread", [True, False])
def test_a_failure_alongside_is_raised_to_whoever_asks_for_the_result(in_thread):
    with alongside(lambda: 1 / 0, in_thread=in_thread) as result, pytest.raises(ZeroDivisionError):
        result()
