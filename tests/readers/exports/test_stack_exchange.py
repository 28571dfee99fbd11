import shutil
from datetime import UTC, datetime
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest

from cotiles.readers import limits, read
from tests.readers.sample import listed, refusal, rows_of, save

POSTS = """\ufeff<?xml version="1.0" encoding="utf-8"?>
<posts>
  <row Id="2" PostTypeId="2" ParentId="9" OwnerUserId="20" CreationDate="1970-01-01T00:00:02.500" />
  <row Id="9" PostTypeId="1" OwnerUserId="10" CreationDate="1970-01-01T00:00:01.000"
       Tags="&lt;ale&gt;&lt;hops&gt;" Title="Why are the hops bitter?" />
  <row Id="3" PostTypeId="2" ParentId="9" CreationDate="1970-01-01T00:00:03.000" />
  <row Id="4" PostTypeId="2" ParentId="77" OwnerUserId="20" CreationDate="1970-01-01T00:00:04" />
  <row Id="5" PostTypeId="5" OwnerUserId="-1" CreationDate="1970-01-01T00:00:05.000" />
</posts>
"""
COMMENTS = """<comments>
  <row Id="1" PostId="9" UserId="30" CreationDate="1970-01-01T00:00:06.000" />
  <row Id="2" PostId="2" UserId="10" CreationDate="1970-01-01T00:00:07.000" />
  <row Id="3" PostId="3" UserId="10" CreationDate="1970-01-01T00:00:08.000" />
</comments>
"""
REPLIES = [("20", "10", 2_500_000), ("30", "10", 6_000_000), ("10", "20", 7_000_000)]


def dump(posts=POSTS, comments=COMMENTS):
    save(comments, "site/Comments.xml")
    return save(posts, "site/Posts.xml").parent


@pytest.mark.parametrize("tags", ["&lt;ale&gt;&lt;hops&gt;", "|ale|hops|"])
def test_answers_and_comments_carry_their_questions_tags(tags):
    reading = read(dump(POSTS.replace("&lt;ale&gt;&lt;hops&gt;", tags)))
    assert listed(reading.interactions) == [(*reply, ["ale", "hops"]) for reply in REPLIES]
    assert reading.skipped == {
        "a user is deleted or anonymous": 2,
        "the post is not in the dump": 1,
    }


def test_a_zipped_dump_reads_as_its_folder():
    assert rows_of(shutil.make_archive("site", "zip", dump())) == rows_of("site")


def test_a_dump_as_csv_without_tags_is_labelled_by_its_titles():
    for name, content in (("Posts", POSTS), ("Comments", COMMENTS)):
        rows = pd.DataFrame(row.attrib for row in ElementTree.fromstring(content.encode()))
        rows = rows.drop(columns="Tags", errors="ignore")
        rows = rows.astype({column: float for column in rows if column.endswith("Id")})
        save(rows.to_csv(index=False), f"site/{name}.csv")
    assert rows_of("site") == [(*reply, ["bitter", "hops"]) for reply in REPLIES]


def test_a_bad_date_is_placed_in_its_own_file():
    message = refusal(dump(comments=COMMENTS.replace("1970-01-01T00:00:07.000", "soon")))
    assert "Comments.xml, line 3" in message
    assert "(CreationDate): the time cannot be read: 'soon'" in message


def test_comments_alone_point_to_the_folder():
    assert "Name the folder" in refusal(dump() / "Comments.xml")


@pytest.mark.parametrize(
    ("posts", "problem"),
    [
        (POSTS[:-30], "damaged or cut short"),
        ('<!DOCTYPE posts [<!ENTITY a "b">]><posts><row Title="&a;"/></posts>', "XML entities"),
        ("<posts>" + "<a>" * 100, "nested more than 32"),
        ('<posts><row Body="' + "x" * 2 * limits.ROW_LENGTH + '"/></posts>', "row is longer"),
    ],
    ids=["cut short", "entities", "deep", "long"],
)
def test_xml_past_the_limits_is_refused(posts, problem):
    assert problem in refusal(dump(posts))


def test_a_real_dump_equals_an_obvious_reading(shared_data):
    folder = shared_data / "se-beer"
    posts = {row.get("Id"): row for row in ElementTree.parse(folder / "Posts.xml").getroot()}
    comments = ElementTree.parse(folder / "Comments.xml").getroot()
    replies = [(row, "OwnerUserId", "ParentId") for row in posts.values() if row.get("ParentId")]
    expected = []
    for row, author, link in replies + [(row, "UserId", "PostId") for row in comments]:
        post = posts[row.get(link)]
        tags = posts.get(post.get("ParentId"), post).get("Tags")[1:-1].split("><")
        at = datetime.fromisoformat(row.get("CreationDate")).replace(tzinfo=UTC).timestamp()
        if row.get(author) and post.get("OwnerUserId"):
            expected.append(
                (row.get(author), post.get("OwnerUserId"), round(at * 1e6), sorted(tags))
            )
    assert rows_of(folder) == expected


def test_posts_alone_are_enough_whatever_their_file_is_called():
    folder = Path(__file__).parents[1] / "ordinary_files" / "sede_posts_only"
    expected = [("12", "11", ["chess"]), ("13", "11", ["chess"])]
    for source in (folder, save((folder / "Posts.csv").read_bytes(), "QueryResults.csv")):
        assert [(row[0], row[1], row[3]) for row in rows_of(source)] == expected


def test_the_two_fabricated_posts_do_not_move_the_clock():
    posts = """Id,PostTypeId,ParentId,CreationDate,OwnerUserId,Tags
1,1,,2014-03-01,11,<chess>
2,2,1,2014-03-02,12,
3,2,1,2014-03-03,-1,
1000000001,1,,2025-06-01,-1,<chess>
1000000010,2,1000000001,2025-06-01,-1,
"""
    assert [row[:2] for row in rows_of(save(posts))] == [("12", "11"), ("-1", "11")]
