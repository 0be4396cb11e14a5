"""Money as the site writes it."""


def currency_prefix(currency: str | None) -> str:
    """What stands before an amount: `$`, or `CHF` and a space."""
    if not currency:
        return ""
    return f"{currency} " if currency[-1].isalnum() or currency.endswith(".") else currency


def money_in_words(amount: float, currency: str | None, *, decimals: int = 0) -> str:
    """`$1,200` or `-CHF 12.15`; the bare number where the setting Currency is none."""
    minus = "-" if round(amount, decimals) < 0 else ""
    return f"{minus}{currency_prefix(currency)}{abs(amount):,.{decimals}f}"
