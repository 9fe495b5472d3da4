"""How what an earlier release has stored becomes what this one stores."""

from __future__ import annotations

import sys
from types import ModuleType
from typing import Any

from .._deciding.automata.limits import StateLimitError
from .._support.work.limits import Limits, NoRoute, OutOfMemory, OutOfTime, TooLarge, limits


def _whole_conjecture(data: tuple[Any, ...]) -> tuple[Any, ...]:
    """Format 1 leaves out the shortfall and the given counts, where there are none."""
    return (*data, None, None)[:9]


# By kind and format: what turns its data into those of the next format.
_UPGRADES = {("conjecture", 1): _whole_conjecture}


def migrated(kind: str, version: int, data: tuple[Any, ...]) -> tuple[Any, ...]:
    for (its_kind, its_version), upgrade in _UPGRADES.items():
        if its_kind == kind and its_version >= version:
            data = upgrade(data)
    return data


class _LimitsOfFormat1:
    """Such a pickle fills an empty object, and may lack the newer limits. They get defaults."""

    def __new__(cls) -> Any:
        return Limits()


# The names that pickles of format 1 look up, by the module that had them.
_MOVED: dict[str, dict[str, object]] = {
    "_work.limits": {
        "limits": limits,
        "Limits": _LimitsOfFormat1,
        **{error.__name__: error for error in (TooLarge, OutOfMemory, OutOfTime)},
    },
    "_routes.routes": {"NoRoute": NoRoute},
    "_automata.limits": {"StateLimitError": StateLimitError},
}


def find_moved_names() -> None:
    """A pickle imports the module that it names, so each gets a stand-in."""
    for path, names in _MOVED.items():
        for name in (f"sage_simplefin.{path.partition('.')[0]}", f"sage_simplefin.{path}"):
            module = sys.modules.setdefault(name, ModuleType(name))
        vars(module).update(names)
