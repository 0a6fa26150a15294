"""Numbers on their way to and from the library."""

from collections.abc import Set
from decimal import Decimal
from fractions import Fraction
from typing import Literal, TypeAlias

Number: TypeAlias = int | float | Decimal | Fraction
Value: TypeAlias = Number | str

# The type in which a number that is not whole returns to the caller.
Style: TypeAlias = Literal["float", "decimal", "fraction"]


def style_of(types: Set[type]) -> Style:
    return "fraction" if Fraction in types else "decimal" if Decimal in types else "float"


def spell(value: object) -> str:
    """As str(), but a float that is whole loses its ".0"."""
    return value if isinstance(value, str) else str(value).removesuffix(".0")


def from_text(text: str, style: Style) -> Number:
    if text.isdigit():
        return int(text)
    if style == "float":
        return float(Fraction(text) if "/" in text else text)
    return Fraction(text) if style == "fraction" or "/" in text else Decimal(text)


def to_text(units: int, denominator: int) -> str:
    """An exact decimal, or "1/3" where none is finite."""
    whole, rest = divmod(units, denominator)
    if rest == 0:
        return str(whole)
    places = denominator.bit_length()
    digits, left = divmod(rest * 10**places, denominator)
    return str(Fraction(units, denominator)) if left else f"{whole}.{digits:0{places}}".rstrip("0")


def from_units(units: int, denominator: int, style: Style) -> Number:
    if units % denominator == 0:
        return units // denominator
    return units / denominator if style == "float" else from_text(to_text(units, denominator), style)
