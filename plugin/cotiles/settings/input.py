"""The settings that say how to read a source. A clean file needs none of them."""

import codecs
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from cotiles.stream.zones import find_zone

TimeFormat = Literal[
    "auto",
    "s",
    "ms",
    "us",
    "ns",
    "minutes",
    "hours",
    "days",
    "serial",
    "year",
    "compact",
    "day-first",
    "month-first",
]

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


class InputSettings(BaseModel):
    """Input"""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    source: str | None = Field(
        None, description="The column of the actor who acts: a header, or a number from 1."
    )
    target: str | None = Field(None, description="The column of the other actor.")
    time: str | None = Field(
        None, description="The column of the time, or a date's and a time of day's as DATE+CLOCK."
    )
    labels: str | None = Field(None, description="The column of the labels, or none.")
    text: str | None = Field(None, description="A column of free text to make labels from.")
    item: str | None = Field(
        None, description="In place of target, a column of items: actors who share one interact."
    )
    participants: str | None = Field(
        None,
        description="In place of source and target, a column that lists several actors, such as "
        "the authors of a paper: each two of them interact.",
    )
    id_separator: str | None = Field(
        None,
        min_length=1,
        description="What separates several actors in one cell: any text, or space. "
        "With none, a cell is never split.",
    )
    max_recipients: int = Field(
        50, ge=1, description="A row that lists more actors is a mass mail: counted and skipped."
    )
    skip_copies: bool = Field(False, description="Leave out the Cc and Bcc columns of mail.")
    ignore_case: bool = Field(False, description="Read ids in lower case, so that Ann is ann.")
    amount: str | None = Field(
        None, description="A column of amounts, such as money, that set the strength of ties."
    )
    action: str | None = Field(
        None, description="The column of + and -, where - ends an interaction, or none."
    )
    delimiter: str | None = Field(
        None, description="What separates the columns: one character, tab or space."
    )
    encoding: str | None = Field(None, description="The text encoding, such as cp1250.")
    sheet: str | None = Field(None, description="The sheet of a workbook.")
    timezone: str = Field(
        "UTC", description="The zone of times that name none, such as Europe/Athens or +02:00."
    )
    time_format: TimeFormat = Field(
        "auto", description="What the times are, where the column leaves it open."
    )
    label_separator: str | None = Field(
        None, min_length=1, description="What separates labels; by default any of , ; and |."
    )
    text_method: Literal["keywords", "lda"] = Field(
        "keywords", description="How text becomes labels: its keywords, or its LDA topics."
    )
    text_topics: int = Field(20, ge=2, le=500, description="How many topics LDA finds.")
    text_labels: int = Field(5, ge=1, le=100, description="The most labels made from one text.")
    max_partners: int = Field(
        50, ge=1, description="How many of an item's latest actors a newcomer is paired with."
    )
    min_label_count: int | None = Field(
        None, ge=1, description="In pairs made from items, drop labels that appear less often."
    )
    skip_bad_rows: bool = Field(False, description="Read the good rows and save the bad ones.")
    rejects: Path = Field(
        Path("cotiles-rejects.csv"), description="Where skipped bad rows are saved."
    )

    @field_validator("delimiter")
    @classmethod
    def _is_one_character(cls, given: str | None) -> str | None:
        if given is None:
            return None
        delimiter = _DELIMITER_NAMES.get(given.lower(), given)
        if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n\0':
            raise ValueError("give one ASCII character other than a quote, or tab or space.")
        return delimiter

    @field_validator("id_separator")
    @classmethod
    def _spells_a_separator(cls, given: str | None) -> str | None:
        return given and _DELIMITER_NAMES.get(given.lower(), given)

    @field_validator("encoding")
    @classmethod
    def _is_an_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise ValueError("no such encoding. Try utf-8, utf-16, cp1252 or cp1250.") from None
        return codecs.lookup(name).name

    @field_validator("timezone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        find_zone(name)
        return name
