"""The costs of the grammars that inflate."""

from __future__ import annotations

# Profiles and the specification. Row: "specification".

# One form of a block, and one rule of a grammar.
FORM, RULE = 5, 12


def blocks_from_one_start(size: int) -> int:
    return 1 + size**2 // 10


def blocks_bytes(size: int) -> int:
    """That many points are in the blocks from one start of a monotone pattern."""
    return 20 * size**2


def containment(size: int) -> int:
    return 10 * size


def skeleton(size: int) -> int:
    return 5 * size**2


def transitions(profiles: int, embeddings: int) -> int:
    return profiles * (3 + embeddings // 3)


def splitting_tails(sources: int) -> int:
    return 10 + sources


# Inflation along the automaton of the simples. Row: "inflation".


def following_members(members: int) -> int:
    return 2 + members // 8


def following_goals(goals: int, groups: int) -> int:
    return 2 * goals + 7 * groups


def merging_heads(states: int, edges: int) -> int:
    return 4 * states + edges
