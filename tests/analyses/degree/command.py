from cotiles.analyses.arguments import Files, Write, open_source
from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from tests.analyses.degree.settings import DegreeSettings


def degree(
    settings: DegreeSettings,
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    write: Write = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """Count each actor's contacts."""
    from tests.analyses.degree.counting import count_contacts

    with open_source(files, layout, model, connection) as source:
        print_table(count_contacts(source, settings, write=write), form)
