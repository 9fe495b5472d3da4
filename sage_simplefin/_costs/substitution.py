"""The costs of listing simples, and of the grammars that inflate."""

from __future__ import annotations

# Listing the simples. Row: "listed simples".

# Past this many subsequences, testing each extension beats listing occurrences.
MOST_SUBSEQUENCES = 3000
# Fewer simples of one size say little about larger sizes.
TELLING_COUNT = 4_000


def extending(size: int) -> int:
    return 3 * size * size


def testing(patterns: int) -> int:
    return 1 + 50 * patterns


def simples_bytes(count: float, size: int) -> float:
    return count * (200 + 8 * size)


# Profiles and the specification. Row: "specification".

FORM = 5


def blocks_from_one_start(size: int) -> int:
    return 1 + size**2 // 10


def blocks_bytes(size: int) -> int:
    """That many points are in the blocks from one start of a monotone pattern."""
    return 20 * size**2


def excuses(patterns: int) -> int:
    return 100 * patterns


def containment(size: int) -> int:
    return 10 * size


def skeleton(size: int) -> int:
    return 5 * size**2


def transitions(profiles: int, embeddings: int) -> int:
    return profiles * (3 + embeddings // 3)


def splitting_groups(groups: int) -> int:
    return groups // 5


def splitting_tails(sources: int) -> int:
    return 10 + sources


def simplifying(types: int) -> int:
    return 10 * types


# Inflation along the automaton of the simples. A ``state`` is a mask. Row: "inflation".

CUT = 3


def following_members(members: int) -> int:
    return 2 + members // 8


def splitting_profiles(groups: int) -> int:
    return groups - 1


def following_goals(goals: int, groups: int) -> int:
    return 2 * goals + 7 * groups


def merging_heads(states: int, edges: int) -> int:
    return 4 * states + edges


def children(profiles: int) -> int:
    return profiles // 2


def head_rules(edges: int) -> int:
    return 1 + 2 * edges


def trimming(rules: int) -> int:
    return 15 * rules


# The grammar of the involutions. Row: "involutions".


def mirrored_rule(children: int) -> int:
    return 10 + 5 * children
