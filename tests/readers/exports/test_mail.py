import gzip
import mailbox
from email.message import EmailMessage
from pathlib import Path

from tests.readers.sample import refusal, rows_of, save

ORDINARY = Path(__file__).parents[1] / "ordinary_files"
NINE = 1709283600 * 10**6


def mail(sender, date="Fri, 1 Mar 2024 11:00:00 +0200", body="Hello.", **fields):
    lines = [f"{name.replace('_', '-')}: {value}" for name, value in fields.items()]
    envelope = f"From {sender} Fri Mar  1 09:00:00 2024"
    return "\n".join([envelope, f"From: {sender}", f"Date: {date}", *lines, "", body, "", ""])


def pairs(source):
    return [row[:2] for row in rows_of(source)]


def test_an_mbox_gives_its_mails_with_labels_from_the_subject():
    assert rows_of(ORDINARY / "list.mbox") == [
        ("ann@example.org", "bob@example.org", NINE, ["rota"]),
        ("bob@example.org", "ann@example.org", NINE + 3600 * 10**6, ["rota"]),
    ]


def test_what_the_standard_library_writes_is_read_in_every_packing():
    message = EmailMessage()
    message["From"] = "Ánn <Ann@example.org>"
    message["To"] = ", ".join(f'"Person, {number}" <p{number}@example.org>' for number in range(5))
    message["Cc"] = "cy@example.org"
    message["Subject"] = "Re: [team] Café"
    message["Date"] = "Fri, 1 Mar 2024 11:00:00 +0200"
    message.set_content("From here on\nTo: nobody@example.org\n")
    box = mailbox.mbox("inbox")
    box.add(message)
    box.close()
    written = Path("inbox").read_bytes()
    names = [*(f"p{number}" for number in range(5)), "cy"]
    expected = [("ann@example.org", f"{name}@example.org", NINE, ["café"]) for name in names]
    for content in (written, gzip.compress(written), written.replace(b"\n", b"\r\n")):
        assert rows_of(save(content)) == expected
    assert rows_of(save(bytes(message), "saved/one.eml").parent) == expected


def test_a_sentence_that_begins_with_from_opens_no_message():
    body = "From what I hear\nFrom: eve@x.org\nTo: di@x.org"
    assert pairs(save(mail("ann@x.org", To="bob@x.org", body=body))) == [("ann@x.org", "bob@x.org")]


def test_on_a_list_a_mail_goes_to_the_author_whom_it_answers():
    to_list = {"To": "list@x.org", "List_Post": "<mailto:list@x.org>"}
    question = mail("ann@x.org", Message_ID="<1@x>", **to_list)
    answer = mail("bob@x.org", In_Reply_To="<1@x>", **to_list)
    assert pairs(save(question + answer)) == [("bob@x.org", "ann@x.org")]


def test_the_months_of_a_mailman_archive_are_read_together():
    save(mail("ann at x.org (Ash, Ann)", Message_ID="<1@x>"), "list/2024-February.txt")
    save(mail("bob at x.org (Bob)", References="<0@x>\n\t<1@x>"), "list/2024-March.txt")
    assert pairs("list") == [("bob@x.org", "ann@x.org")]


def test_a_date_that_cannot_be_read_names_its_message():
    mails = mail("ann@x.org", To="bob@x.org") + mail("ann@x.org", "soon", To="bob@x.org")
    assert "message 2, column 6 (Date)" in refusal(save(mails))
