"""Check the receivers of alerts."""

from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.errors import CotilesError
from cotiles.settings.alerts import AlertSettings


def test(alerts: AlertSettings, form: FormatOption = Format.TABLE) -> None:
    """Send a test alert to each receiver. It needs no graph."""
    from cotiles.alerts.messages import AlertMessage
    from cotiles.alerts.receivers import UndeliveredError, receivers_of

    message = AlertMessage.for_a_test(alerts.explorer_url)
    rows = []
    for name, receiver in receivers_of(alerts).items():
        try:
            receiver.send(message)
        except UndeliveredError as failure:
            rows.append({"receiver": name, "delivered": False, "problem": str(failure)})
        else:
            rows.append({"receiver": name, "delivered": True, "problem": None})
    print_table(rows, form)
    if not all(row["delivered"] for row in rows):
        raise CotilesError("The test alert did not reach every receiver. Check their URLs.")


SUBCOMMANDS = (test,)
