"""The stored form of objects. Pickles name this module and ``restore``: never move them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from .glue.signatures import declare_signatures
from .migrations import migrated

FORMAT = 2

_Class = TypeVar("_Class", bound=type)
_CLASSES: dict[str, Any] = {}


def restore(kind: str, version: int, data: tuple[Any, ...]) -> Any:
    if version > FORMAT or kind not in _CLASSES:
        raise ValueError(f"this {kind} was saved by a later sage_simplefin; upgrade to load it")
    return _CLASSES[kind]._from_data(*migrated(kind, version, data))


def stored_as(kind: str) -> Callable[[_Class], _Class]:
    """Give a class the name under which its objects are saved."""

    def register(cls: _Class) -> _Class:
        _CLASSES[kind] = cls
        cls._kind = kind  # type: ignore[attr-defined]
        return cls

    return register


class Stored:
    """An object that is saved, compared and hashed by its defining data.

    What it has found with much work is saved beside that, and takes no part in comparing.
    """

    _kind: str

    def __init_subclass__(cls, **options: Any) -> None:
        # All the classes that users meet come through here.
        super().__init_subclass__(**options)
        declare_signatures(vars(cls).values())

    def _data(self) -> tuple[Any, ...]:
        raise NotImplementedError

    @classmethod
    def _from_data(cls, *data: Any) -> Any:
        return cls(*data)

    def _findings(self) -> dict[str, Any]:
        """Return plain data for ``__setstate__``."""
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self._kind, FORMAT, self._data()), self._findings() or None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stored) and (self._kind, self._data()) == (
            other._kind,
            other._data(),
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._data())
