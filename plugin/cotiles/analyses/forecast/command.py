"""The command `cotiles forecast`."""

from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.analyses.arguments import At, Files, Limit, first_rows, open_source
from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings

if TYPE_CHECKING:
    from cotiles.analyses.forecast.risks import Risks
    from cotiles.forecast.risk import Skill

_MEMBERS_BESIDE_SILENCE = 5
_TO_THE_MINUTE = "%Y-%m-%d %H:%M"


def forecast(
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    limit: Limit = None,
    form: FormatOption = Format.TABLE,
    by: Annotated[
        str | None,
        typer.Option(
            help="List by silenceRisk or dropoutRisk. By default a table shows both, "
            "and CSV and JSON list the members by dropoutRisk."
        ),
    ] = None,
    at: At = None,
) -> None:
    """Find who is about to go silent or drop out, and write both risks to the graph."""
    from cotiles.analyses.forecast.risks import TooLittleHistoryError, forecast_source, require_risk
    from cotiles.readers.instants import instant

    if by is not None:
        require_risk(by)
    moment = instant(at)
    aside = form != Format.TABLE
    try:
        with open_source(files, layout, model, connection) as source:
            risks = forecast_source(source, write=not files and at is None, needs=by, at=moment)
    except TooLittleHistoryError as shortfall:
        say(f"{shortfall} Nothing was written.", stderr=aside)
        if aside:
            print_table([], form)
        return
    if by == "silenceRisk" or not (by or aside):
        _print_silence(risks, limit, form)
    if not (by or aside):
        say()
        if risks.silence and limit is None:
            limit = _MEMBERS_BESIDE_SILENCE
    if by != "silenceRisk":
        _print_dropout(risks, limit, form)


def _print_silence(risks: "Risks", limit: int | None, form: Format) -> None:
    from cotiles.forecast.risk import held_out_skill
    from cotiles.forecast.silence import REGULAR, train_silence_model

    if risks.silence is None:
        say(risks.shortfalls["silenceRisk"])
        return
    table = risks.ranked_by("silenceRisk")
    if form == Format.TABLE:
        table["lastSeenAt"] = table["lastSeenAt"].dt.strftime(_TO_THE_MINUTE)
    title = f"Whose silence would matter most, of {len(table):,} active in the last window"
    print_table(first_rows(table, limit, form), form, title=title)
    regulars = f"interactions >= {REGULAR}"
    skill = held_out_skill(risks.silence.examples, regulars, train_silence_model)
    who = f"actors with {REGULAR} or more interactions"
    say(_spell_skill(skill, who, "went silent"), stderr=form != Format.TABLE)


def _print_dropout(risks: "Risks", limit: int | None, form: Format) -> None:
    from cotiles.forecast.risk import held_out_skill

    aside = form != Format.TABLE
    if risks.dropout is None:
        say(risks.shortfalls["dropoutRisk"], stderr=aside)
        if aside:
            print_table([], form)
        return
    table = risks.ranked_by("dropoutRisk")
    if not aside:
        table = table.filter(["id", "name", "dropoutRisk", "lastSeenAt", "reason"]).copy()
        table["lastSeenAt"] = table["lastSeenAt"].dt.strftime(_TO_THE_MINUTE)
    title = f"Likeliest to be in no community a window from now, of {len(table):,} members"
    print_table(first_rows(table, limit, form), form, title=title)
    say(_spell_skill(held_out_skill(risks.dropout.examples), "members", "left"), stderr=aside)


def _spell_skill(skill: "Skill | None", who: str, outcome: str) -> str:
    if skill is None:
        return f"Too few {who} {outcome} or stayed to test the forecast on held-out windows."
    return (
        f"Held out, on the latest {skill.windows} windows ({skill.members:,} {who}, "
        f"{skill.share_left:.0%} {outcome}): ROC AUC {skill.roc_auc:.3f}, macro F "
        f"{skill.macro_f:.3f}, calibration error {skill.calibration_error:.3f}."
    )
