"""What a grammar adds to its rules: the way between derivations and permutations."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from ..._support.permutations.basics import Perm
from .parsing import Parser, Phrase
from .rules import Label, Rules

# A type, a size, and whatever else fixes one of its members. A plain tuple, for speed.
Part = tuple[int, int, Any]
# The label of the rule that derives a part, and the parts of that rule.
Expand = Callable[[int, int, Any], tuple[Label, list[Part]]]
# What a part derives, in the grammar's own terms: values, or letters.
Text = tuple[int, ...]
Ready = Callable[[int, int, Any], Text]


class Grammar(ABC):
    def __init__(self, rules: Rules) -> None:
        self.rules = rules

    @abstractmethod
    def derive(
        self, whole: Part, expand: Expand, small: int = 0, ready: Ready | None = None
    ) -> Text:
        """Return the text of a part. Those of size up to ``small`` may be left to ``ready``."""

    @abstractmethod
    def permutation(self, text: Text) -> Perm:
        """Return the member that a text of type 0 stands for."""

    @abstractmethod
    def parse(self, perm: Perm, parser: Parser) -> Phrase:
        """Return the derivation of a member."""
