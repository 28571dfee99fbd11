"""The settings of the service."""

from ipaddress import ip_address
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    SecretStr,
    create_model,
    model_validator,
)

from cotiles_jobs.jobs import JOBS, Job
from cotiles_jobs.schedule import Schedule, parse_schedule


class ServiceSettings(BaseModel):
    """Service"""

    model_config = ConfigDict(frozen=True, extra="forbid")

    host: str = Field(
        "127.0.0.1", description="The address to listen on. Any but loopback needs a token."
    )
    port: int = Field(8765, ge=0, le=65535, description="The port; 0 takes a free one.")
    token: SecretStr | None = Field(
        None, min_length=1, description="What every request but /health and /ready must carry."
    )
    read_only_explorer: bool = Field(
        False, description="Take no verdicts in the explorer, which then writes nothing."
    )

    @model_validator(mode="after")
    def _is_guarded(self) -> Self:
        if self.token is None and not is_loopback(self.host):
            raise ValueError(
                f"host {self.host!r} would show the graph to the network. "
                "Set a secret in COTILES_TOKEN, or listen on 127.0.0.1."
            )
        return self


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _readable(text: str) -> str:
    parse_schedule(text)
    return text


_SCHEDULES: dict[str, Any] = {
    f"{job.name}_schedule": (
        Annotated[str, AfterValidator(_readable)],
        Field(job.schedule, description=f"When to {job.purpose}."),
    )
    for job in JOBS
}
ScheduleSettings = create_model(
    "ScheduleSettings",
    __doc__="Schedules: an interval, a cron line in UTC, or off",
    __config__=ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True),
    __module__=__name__,
    **_SCHEDULES,
)


def scheduled_jobs(settings: BaseModel) -> dict[Job, Schedule]:
    """The jobs that are not off."""
    schedules = {job: parse_schedule(getattr(settings, f"{job.name}_schedule")) for job in JOBS}
    return {job: schedule for job, schedule in schedules.items() if schedule}
