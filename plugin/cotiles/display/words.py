"""Phrases that the messages and the pages share."""


def spelled_amount(amount: float) -> str:
    """Spell an amount as 1,250 or 1,250.50, and keep the digits of one that is finer than that."""
    if amount != round(amount, 2) or abs(amount) >= 1e15:
        return f"{amount:,.12g}"
    return f"{amount:,.2f}".removesuffix(".00")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
