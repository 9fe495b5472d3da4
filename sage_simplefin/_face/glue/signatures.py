"""Telling Sage's ``?`` the signatures of functions with keyword-only arguments.

Left alone, it takes those for ordinary arguments, and gives them the defaults of their neighbours.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from inspect import FullArgSpec, getfullargspec, isfunction, unwrap
from typing import Any


def _argspec(function: Any) -> FullArgSpec:
    spec = getfullargspec(unwrap(function))._replace(annotations={})
    if not (spec.varkw and spec.kwonlydefaults):
        return spec
    # passagemath fails on keyword-only arguments beside **options, so there they pass as ordinary.
    defaults = *(spec.defaults or ()), *spec.kwonlydefaults.values()
    return FullArgSpec(spec.args + spec.kwonlyargs, spec.varargs, spec.varkw, defaults, [], {}, {})


def declare_signatures(members: Iterable[Any]) -> None:
    """Give the functions among ``members`` the hook that Sage asks first."""
    for member in members:
        function: Any = getattr(member, "__func__", member)
        if isfunction(function):
            vars(function)["_sage_argspec_"] = partial(_argspec, function)
