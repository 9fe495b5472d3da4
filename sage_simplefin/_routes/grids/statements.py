"""The rules that are shown under a type, in either kind of proof."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .moves import Statement, move_of
from .plain import Reversed
from .reversed import words

if TYPE_CHECKING:
    from .plain import Proof


def statements(proof: Proof, number: int) -> list[Statement]:
    if isinstance(proof, Reversed):
        return words.statements(proof, number)
    move = move_of(its := proof[number])
    return [Statement((number,), move.formula(its), move.pieces(its), move.words())]
