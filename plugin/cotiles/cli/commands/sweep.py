from cotiles.analyses.arguments import Files
from cotiles.cli.experiments import Out, read_stream, show
from cotiles.compute.flag import distributable
from cotiles.display.terminal import Format, FormatOption
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.sweep import SweepSettings


@distributable
def sweep(
    grid: SweepSettings,
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    out: Out = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Try ttls, windows, alphas and weights, and suggest a ttl and window for this data."""
    from cotiles.experiments.exhibits import prepare_folder
    from cotiles.experiments.sweep import sweep_stream

    batch, settings = read_stream(files, layout, model, connection)
    if out:
        prepare_folder(out)
    show(sweep_stream(batch, settings, grid), form, out, "sweep")
