"""Ten of Neo4j's example graphs and reference models at small scale, with their distractions.

Each function fills a sketch, and returns the interactions that its recipe should find there. The
schemas are those of the examples. The rows come from public data sets of a similar kind, except
for Northwind and Graphiti, whose rows are invented.
"""

import random
import re
import tomllib
import uuid
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
from neo4j.time import DateTime

from cotiles.readers.reading import read
from cotiles.settings.input import InputSettings
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import DAY, SECOND, to_datetime
from tests.store.graphs import day, stream

RECIPES = Path(__file__).parents[3] / "docs" / "recipes.md"
HOUR = DAY // 24


def recipe(title):
    """The text of the settings under one heading of the manual."""
    return re.search(rf"(?s)\n## {title}\n.*?```toml\n(.*?)```", RECIPES.read_text())[1]


def recipe_settings(title):
    return tomllib.loads(recipe(title))


def stack_overflow(graph, data):
    def user(number):
        return graph.node("User", number, uuid=int(number), display_name=f"user {int(number) % 40}")

    questions, rows = {}, []
    for post in _first_rows(data / "se-beer" / "Posts.xml", 260):
        if "OwnerUserId" not in post:
            continue
        owner, seconds = int(post["OwnerUserId"]), _seconds(post["CreationDate"])
        values = {"uuid": int(post["Id"]), "creation_date": seconds, "score": int(post["Score"])}
        if post["PostTypeId"] == "1":
            question = graph.node("Question", title=post["Title"], **values)
            graph.link(user(owner), "ASKED", question)
            tags = re.findall("<(.*?)>", post["Tags"])
            for tag in tags:
                link = f"https://example.org/tagged/{tag}"
                graph.link(question, "TAGGED", graph.node("Tag", tag, name=tag, link=link))
            questions[post["Id"]] = question, owner, tags
        elif post.get("ParentId") in questions:
            question, asker, tags = questions[post["ParentId"]]
            answer = graph.node("Answer", **values)
            graph.link(user(owner), "PROVIDED", answer)
            graph.link(answer, "ANSWERED", question)
            rows.append(Interaction(owner, asker, seconds * SECOND, tags))
    for post in _first_rows(data / "se-beer" / "Comments.xml", 40):
        if post["PostId"] in questions and "UserId" in post:
            seconds = _seconds(post["CreationDate"])
            comment = graph.node("Comment", uuid=int(post["Id"]), creation_date=seconds)
            graph.link(user(post["UserId"]), "COMMENTED", comment)
            graph.link(comment, "COMMENTED_ON", questions[post["PostId"]][0])
    return rows


def twitter(graph, data):
    def user(name):
        return graph.node("User", name, screen_name=name, name=name[:2], followers=len(name))

    rows, latest = [], {}
    for number, (sender, time, topic, recipients) in enumerate(_mails(data)):
        tweet = graph.node("Tweet", id=10**17 + number, created_at=_zoned(time), text="Hello")
        graph.link(user(sender), "POSTS", tweet)
        graph.link(tweet, "TAGS", graph.node("Hashtag", topic, name=topic))
        graph.link(tweet, "USING", graph.node("Source", number % 3, name=f"App {number % 3}"))
        graph.link(tweet, "CONTAINS", graph.node("Link", url=f"https://example.org/{number}"))
        for name in recipients:
            graph.link(tweet, "MENTIONS", user(name))
            graph.link(user(name), "FOLLOWS", user(sender))
            rows.append(Interaction(sender, name, time, [topic]))
        if recipients[0] in latest:
            graph.link(tweet, "RETWEETS" if number % 3 else "REPLY_TO", latest[recipients[0]])
        latest[sender] = tweet
    return rows


def transactions(graph, data):
    rows = [row._replace(source=f"GB{row.source}", target=f"GB{row.target}") for row in _paid(data)]
    accounts = {}
    for number, name in enumerate(sorted({actor for row in rows for actor in row[:2]})):
        opened = _zoned(day(-3000 - number))
        labels = "Account:Internal" if number % 4 else "Account:External"
        accounts[name] = graph.node(labels, accountNumber=name, openDate=opened)
        customer = graph.node("Customer", number // 2, customerId=number // 2, createdAt=opened)
        graph.link(customer, "HAS_ACCOUNT", accounts[name], since=opened, role="owner")
        graph.link(accounts[name], "IS_HOSTED", graph.node("Country", number % 3, code=number % 3))
    for number, row in enumerate(rows):
        values = {"transactionId": f"T{number}", "date": _zoned(row.time), "amount": row.amount}
        transaction = graph.node("Transaction", currency="GBP", **values)
        graph.link(accounts[row.source], "PERFORMS", transaction)
        graph.link(transaction, "BENEFITS_TO", accounts[row.target])
    return rows


def paysim(graph, data):
    def client(number):
        return graph.node("Client:Mule" if number % 9 == 0 else "Client", number, id=str(number))

    rows, latest, first = [], {}, _paid(data)[0].time
    for number, row in enumerate(_paid(data)):
        step = (row.time - first) // HOUR
        transfer = graph.node("Transaction:Transfer", id=f"t{number}", step=step, amount=row.amount)
        payment = graph.node("Transaction:Payment", id=f"p{number}", step=step, amount=9.5)
        graph.link(client(row.source), "PERFORMED", transfer)
        graph.link(client(row.source), "PERFORMED", payment)
        graph.link(transfer, "TO", client(row.target))
        graph.link(payment, "TO", graph.node("Merchant", number % 5, id=f"m{number % 5}"))
        if row.source in latest:
            graph.link(latest[row.source], "NEXT", transfer)
        else:
            graph.link(client(row.source), "FIRST_TX", transfer)
        latest[row.source] = transfer
        time = day(0) + step * HOUR
        rows.append(row._replace(source=str(row.source), target=str(row.target), time=time))
    return rows


def pole(graph, data):
    rows, phones = [], {}
    for number, row in enumerate(_ratings(data)):
        for actor in row[:2]:
            if actor not in phones:
                phones[actor] = graph.node("Phone", phoneNo=f"0-{actor}")
                person = graph.node("Person", nhs_no=f"117-{actor}", name="Sam")
                crime = graph.node("Crime", id=f"c{actor}", date=f"{actor % 19 + 10}/08/2017")
                graph.link(person, "HAS_PHONE", phones[actor])
                graph.link(person, "PARTY_TO", crime)
                graph.link(crime, "INVESTIGATED_BY", graph.node("Officer", actor % 4, no=actor % 4))
        time, minutes = row.time - row.time % (60 * SECOND), number % 50 + 1
        date, clock = f"{to_datetime(time):%d/%m/%Y %H:%M}".split()
        call = graph.node(
            "PhoneCall",
            call_date=date,
            call_time=clock,
            call_duration=str(minutes),
            call_type="CALL",
        )
        graph.link(call, "CALLER", phones[row.source])
        graph.link(call, "CALLED", phones[row.target])
        rows.append(Interaction(f"0-{row.source}", f"0-{row.target}", time, amount=minutes))
    return rows


def ldbc(graph, data):
    def person(number):
        return graph.node("Person", number, id=number, birthday=4 * 10**11, creationDate=10**12)

    rows = list({frozenset(row[:2]): row for row in _ratings(data)}.values())
    for number, row in enumerate(rows):
        milliseconds = row.time // 1000
        graph.link(person(row.source), "KNOWS", person(row.target), creationDate=milliseconds)
        if number % 2:
            continue
        post = graph.node("Message:Post", id=10**12 + number, creationDate=milliseconds)
        reply = graph.node("Message:Comment", id=2 * 10**12 + number, creationDate=milliseconds + 1)
        graph.link(reply, "REPLY_OF", post)
        graph.link(graph.node("Forum", number % 5, id=number % 5), "CONTAINER_OF", post)
        graph.link(person(row.source), "LIKES", post, creationDate=milliseconds + 2)
        for message, author in ((post, row.target), (reply, row.source)):
            graph.link(message, "HAS_CREATOR", person(author))
            graph.link(message, "HAS_TAG", graph.node("Tag", number % 7, name=f"Tag {number % 7}"))
            graph.link(message, "IS_LOCATED_IN", graph.node("Place", author % 4, id=author % 4))
    return rows


def northwind(graph, data):
    rng, visits, products = random.Random(0), [], []
    for number in range(24):
        products.append(graph.node("Product", productID=str(number), productName=f"Tea {number}"))
        category = graph.node("Category", number // 8, categoryName=f"Shelf {number // 8}")
        graph.link(products[-1], "PART_OF", category)
        supplier = graph.node("Supplier", number % 5, companyName=f"Mill {number % 5}")
        graph.link(supplier, "SUPPLIES", products[-1])
    for number in range(36):
        time, buyer = day(number // 2), rng.randrange(15)
        order = graph.node(
            "Order",
            orderID=str(10248 + number),
            orderDate=f"{to_datetime(time):%Y-%m-%d} 00:00:00.000",
            requiredDate=f"{to_datetime(time + 28 * DAY):%Y-%m-%d} 00:00:00.000",
            customerID=f"C{buyer}",
        )
        customer = graph.node("Customer", buyer, customerID=f"C{buyer}", companyName=f"Inn {buyer}")
        graph.link(customer, "PURCHASED", order)
        graph.link(graph.node("Employee", number % 4, employeeID=number % 4), "SOLD", order)
        for product in rng.sample(range(buyer % 3 * 8, buyer % 3 * 8 + 8), 2):
            graph.link(order, "ORDERS", products[product], quantity=3)
            visits.append((f"C{buyer}", product, time, [f"Shelf {product // 8}"]))
    return _paired(visits)


def movies(graph, data):
    tags = pd.read_csv(data / "ml-latest-small" / "tags.csv").drop_duplicates(["userId", "movieId"])
    tags = tags[tags.groupby("movieId").userId.transform("size") > 2]
    films = pd.read_csv(data / "ml-latest-small" / "movies.csv", index_col="movieId")
    nodes, visits = {}, []
    for user, film, _, seconds in tags.itertuples(index=False):
        genres = films.genres[film].split("|")
        if film not in nodes:
            title = films.title[film]
            nodes[film] = graph.node("Movie", movieId=str(film), title=title, released="1995-11-22")
            for genre in genres:
                graph.link(nodes[film], "IN_GENRE", graph.node("Genre", genre, name=genre))
            for label, link in (("Actor", "ACTED_IN"), ("Director", "DIRECTED")):
                person = graph.node(f"{label}:Person", film % 9, name=f"{label} {film % 9}")
                graph.link(person, link, nodes[film])
        rater = graph.node("User", user, userId=f"u{user}", name=f"Viewer {user}")
        graph.link(rater, "RATED", nodes[film], rating=4.0, timestamp=seconds)
        visits.append((f"u{user}", film, seconds * SECOND, genres))
    return _paired(visits)


def graphiti(graph, data):
    def identifier(text):
        return str(uuid.uuid5(uuid.NAMESPACE_OID, text))

    rows = []
    for number, row in enumerate(stream(days=6, rows=90)):
        made = {"created_at": _zoned(row.time), "group_id": "main"}
        episode_id = identifier(f"episode {number // 3}")
        episode = graph.node("Episodic", episode_id, uuid=episode_id, **made)
        ends = [
            graph.node("Entity", name, uuid=identifier(name), name=name, **made) for name in row[:2]
        ]
        values = {"uuid": identifier(str(number)), "episodes": [episode_id], "name": "WORKS_WITH"}
        graph.link(ends[0], "RELATES_TO", ends[1], valid_at=_zoned(day(-9)), **values, **made)
        for entity in ends:
            graph.link(episode, "MENTIONS", entity, **made)
        rows.append(Interaction(identifier(row.source), identifier(row.target), row.time))
    return rows


def p2p(graph, data):
    def user(number):
        return graph.node("User", number, guid=f"u{number}", fraudMoneyTransfer=0)

    rows = []
    for number, row in enumerate(_ratings(data)):
        time, amount = _zoned(row.time), 5.0 + number % 40
        graph.link(
            user(row.source), "P2P", user(row.target), transactionDateTime=time, totalAmount=amount
        )
        for actor in row[:2]:
            address = graph.node("IP", actor % 11, guid=f"ip{actor % 11}")
            graph.link(user(actor), "HAS_IP", address, ipDate=time)
        graph.link(
            user(row.source), "USED", graph.node("Device", row.source, guid=f"d{row.source}")
        )
        rows.append(Interaction(f"u{row.source}", f"u{row.target}", row.time, amount=amount))
    return rows


EXAMPLES = {
    "Stack Overflow": stack_overflow,
    "Twitter": twitter,
    "The transaction model": transactions,
    "PaySim": paysim,
    "POLE": pole,
    "LDBC's social network": ldbc,
    "Northwind": northwind,
    "Movie recommendations": movies,
    "Graphiti": graphiti,
    "P2P fraud": p2p,
}


def _zoned(time):
    return DateTime.from_native(to_datetime(time))


def _seconds(text):
    return int(pd.Timestamp(text).timestamp())


def _first_rows(path, count):
    return [row.attrib for row in ElementTree.parse(path).getroot()[:count]]


@cache
def _mails(data):
    """Sixty group mails among Enron's busiest senders: sender, time, topic and recipients."""
    names = pd.read_csv(data / "enron-topics" / "derived-people.csv", index_col="id").email
    edges = pd.read_csv(data / "enron-topics" / "derived-edges.csv")
    edges = edges[(edges.time > "2001-05") & (edges.ldc_topic > 0) & (edges["from"] != edges.to)]
    busiest = edges["from"].value_counts().index[:30]
    edges = edges[edges["from"].isin(busiest) & edges.to.isin(busiest)]
    mails = edges.groupby(["time", "from"]).agg({"ldc_topic": "first", "to": set})
    mails = mails[mails.to.map(len) > 1].head(60)
    return [
        (names[sender], _seconds(time) * SECOND, f"topic{topic}", sorted({*names[list(to)]}))
        for (time, sender), topic, to in mails.itertuples()
    ]


@cache
def _ratings(data):
    """The first of the ratings that the members of Bitcoin OTC gave each other after a trade."""
    frame = pd.read_csv(data / "bitcoin-otc" / "soc-sign-bitcoinotc.csv.gz", header=None, nrows=110)
    return [
        Interaction(source, target, int(seconds) * SECOND)
        for source, target, _, seconds in frame.itertuples(index=False)
    ]


@cache
def _paid(data):
    """The first of AMLSim's transfers among its busiest accounts."""
    frame = pd.read_csv(data / "known-bad" / "amlsim.csv.gz")
    busiest = pd.concat([frame.source, frame.target]).value_counts().nlargest(40, keep="all").index
    among = frame[frame.source.isin(busiest) & frame.target.isin(busiest)].head(110)
    return [
        Interaction(source, target, seconds * SECOND, amount=amount)
        for source, target, seconds, amount in among.itertuples(index=False)
    ]


def _paired(visits):
    """The interactions that `--item` gives for these visits in a file."""
    frame = pd.DataFrame(visits, columns=["actor", "item", "time", "labels"])
    frame["time"] = frame["time"].map(to_datetime)
    return list(
        read(frame, InputSettings(source="actor", item="item", labels="labels")).interactions
    )
