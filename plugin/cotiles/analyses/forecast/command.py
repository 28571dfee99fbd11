"""The command `cotiles forecast`."""

from cotiles.analyses.arguments import Files, Limit, first_rows, open_source
from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings


def forecast(
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    limit: Limit = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Find who will be in no community a window from now, and write dropoutRisk to the graph."""
    from cotiles.analyses.forecast.risks import TooLittleHistoryError, forecast_source
    from cotiles.forecast.risk import held_out_skill

    aside = form != Format.TABLE
    try:
        with open_source(files, layout, model, connection) as source:
            found, table = forecast_source(source, write=not files)
    except TooLittleHistoryError as shortfall:
        say(f"{shortfall} Nothing was written.", stderr=aside)
        if aside:
            print_table([], form)
        return
    print_table(
        first_rows(table, limit, form), form, title=f"The riskiest of {len(table):,} members"
    )
    if skill := held_out_skill(found.examples):
        say(
            f"Held out, on the latest {skill.windows} windows ({skill.members:,} members, "
            f"{skill.share_left:.0%} left): ROC AUC {skill.roc_auc:.3f}, macro F "
            f"{skill.macro_f:.3f}, calibration error {skill.calibration_error:.3f}.",
            stderr=aside,
        )
    else:
        say(
            "Too few members left or stayed to test the forecast on held-out windows.", stderr=aside
        )
