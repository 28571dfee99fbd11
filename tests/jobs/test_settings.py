from pathlib import Path

import pytest

from cotiles.errors import InputError
from cotiles.settings.sources import load
from cotiles_jobs.settings import ScheduleSettings, ServiceSettings, scheduled_jobs


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "cotiles.example"])
def test_an_address_beyond_loopback_needs_a_token(host):
    with pytest.raises(InputError, match="COTILES_TOKEN"):
        load(ServiceSettings, host=host)
    assert load(ServiceSettings, host=host, token="secret").host == host


def test_only_the_steps_and_alerts_run_unless_the_file_says_otherwise():
    def names():
        return [job.name for job in scheduled_jobs(load(ScheduleSettings))]

    assert names() == ["expire", "propagate", "score", "verify", "derive", "alerts"]
    Path("cotiles.toml").write_text('expire_schedule = "off"')
    assert names() == ["propagate", "score", "verify", "derive", "alerts"]
