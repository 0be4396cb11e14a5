"""The pieces that the schema is written in. Each turns a value into JSON data and back."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Codec:
    dump: Callable[[Any], Any]
    load: Callable[[Any], Any]


def _as_it_is(*kinds: type) -> Codec:
    def load(data: Any) -> Any:
        if not isinstance(data, kinds):
            raise TypeError(f"{data!r} is no {kinds[0].__name__}")
        return data

    return Codec(dump=lambda value: value, load=load)


TEXT = _as_it_is(str)
WHOLE = _as_it_is(int)
NUMBER = _as_it_is(float, int)
FLAG = _as_it_is(bool)
DATE = Codec(dump=date.isoformat, load=date.fromisoformat)
RANGE = Codec(dump=lambda days: [days.start, days.stop], load=lambda ends: range(*ends))


def optional(codec: Codec) -> Codec:
    """The same, or None."""
    return Codec(
        dump=lambda value: None if value is None else codec.dump(value),
        load=lambda data: None if data is None else codec.load(data),
    )


def many(codec: Codec) -> Codec:
    """A tuple, as a list."""
    return Codec(dump=lambda values: list(map(codec.dump, values)), load=lambda data: tuple(map(codec.load, data)))


def by_name(codec: Codec) -> Codec:
    """A mapping with text for keys."""
    return Codec(
        dump=lambda values: {key: codec.dump(value) for key, value in values.items()},
        load=lambda data: {key: codec.load(value) for key, value in data.items()},
    )


def record(make: Callable[..., Any], /, **keys: Codec) -> Codec:
    """An object with exactly these keys. Each is also the name of an attribute, and of an argument of `make`."""
    return Codec(
        dump=lambda value: {key: codec.dump(getattr(value, key)) for key, codec in keys.items()},
        load=lambda data: make(**{key: codec.load(data[key]) for key, codec in keys.items()}),
    )
