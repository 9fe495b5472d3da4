"""The checker must reject every false proof with reversed rules."""

import json
import random
import subprocess
import sys

import pytest
from cases import DATA, REVERSED
from proof_checks import check_gives_nothing, entries

from sage_simplefin._routes.grids import plain

# That of Av(1342), as the manual works it out.
STORED = DATA / "stored" / "reversed_rules.json"
(COUNTS,) = [case["counts"] for case in REVERSED if case["basis"] == ["1342"]]


def stored():
    return json.loads(STORED.read_text())


def check(record):
    basis, proof = plain.from_record(record)
    list(plain.check(basis, proof))
    return proof


def rule_of(record, name):
    return next(rule for rule in record["rules"] if rule["move"]["name"] == name)


def rule_for(record, *gives):
    return next(rule for rule in record["rules"] if rule["gives"] == list(gives))


def test_the_stored_proof_is_checked_by_the_file_alone():
    command = [sys.executable, "-sS", "-I", plain.__file__, str(STORED), "20"]
    first, last = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    assert first.startswith("Av(1 3 4 2): the proof is correct, with 9 types")
    assert last == f"counts from size 0: {', '.join(map(str, COUNTS[:21]))}"


def fusion_backwards(record):
    rule = rule_of(record, "fuse")
    rule["gives"] = [rule["terms"][0]["factors"][0]["type"]]


def value_at_one_backwards(record):
    rule = rule_of(record, "unmark")
    rule["gives"] = [rule["terms"][0]["factors"][0]["type"]]


def cycle_of_one_equation(record):
    """C = 1 + x T1 is true, and here it gives both C and T1."""
    rule_for(record, 1).update(rule_for(record, 0), gives=[1])


def cycle_of_a_product(record):
    """T8 is C T8 over C, and nothing but T8 gives C T8."""
    record["rules"].remove(rule_for(record, 0, 8))


def division_by_zero(record):
    """The new type has no member. So it is true that its product with T8 is 0."""
    record["types"].append({"cells": [[1, 1]], "forbidden": [[]], "marked": []})
    rule_of(record, "divide")["left"] = [8, 9]


def square_root(record):
    record["rules"].remove(rule_for(record, 0, 8))
    rule_of(record, "divide")["left"] = [8, 8]


def no_factor(record):
    rule_of(record, "divide")["left"] = [0, 7]


def missing_rule(record):
    record["rules"].remove(rule_for(record, 2))


def second_rule(record):
    record["rules"].append(rule_for(record, 2))


def solved_for_a_stranger(record):
    rule_for(record, 6)["gives"] = [8]


def move_on_a_product(record):
    rule_for(record, 2)["left"] = [2, 3]


def missing_empty_case(record):
    del rule_for(record, 5)["terms"][0]


def false_twins(record):
    """The two lower cells of T4, with the mark moved to one of them."""
    record["rules"].insert(0, record["rules"].pop(record["rules"].index(rule_of(record, "fuse"))))
    rule_of(record, "fuse")["move"]["cells"] = [1, 2]
    record["types"][4]["marked"] = [2]


def value_of_another_mark(record):
    rule_of(record, "unmark")["move"]["cells"] = [1]


def allowed_without_cause(record):
    record["types"][8]["forbidden"].remove([[1, 1], [4, 2]])


FAULTS = {
    fusion_backwards: "uses the move 'fuse' backwards",
    value_at_one_backwards: "uses the move 'unmark' backwards",
    cycle_of_one_equation: "a cycle of its rules gains no term",
    cycle_of_a_product: "a cycle of its rules gains no term",
    division_by_zero: "divides by a series with no constant term",
    square_root: "a cycle of its rules gains no term",
    no_factor: "gives no factor of its product",
    missing_rule: "no rule gives",
    second_rule: "two rules give the same series",
    solved_for_a_stranger: "does not hold what it gives",
    move_on_a_product: "its move is on a product",
    missing_empty_case: "the rule of type 5 is false",
    false_twins: "no twins",
    value_of_another_mark: "does not have the mark",
    allowed_without_cause: "does not have the members of its factors",
}


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.__name__)
def test_a_false_proof_is_rejected(fault):
    fault(record := stored())
    with pytest.raises(ValueError, match=FAULTS[fault]):
        check(record)
    check_gives_nothing(record)


def test_cells_that_may_be_empty_are_not_taken_to_be_filled():
    """Beside a point of the other cell, neither grid has a member. Without one, they differ."""
    cells, pair, rise = {0: (0, 0), 1: (1, 1)}, ((0, 0), (1, 1)), ((0, 0), (0, 1))
    term = plain.Term(None, cells, [0, 1], [pair])
    places = plain.Place(0, 0, 0), plain.Place(1, 1, 1)
    factors = [plain.Factor(plain.Grid(((0, 0), (1, 1)), (rise, pair)), places)]
    plain.check_product(plain.Placement("lowest", (0,)), term, None, factors)
    with pytest.raises(ValueError, match="does not have the members"):
        plain.check_product(plain.LoosePlacement("lowest", (0,)), term, None, factors)


def test_twins_that_may_be_empty_must_agree_on_their_own():
    """They are twins only while the third cell has a point."""
    rises = [((0, 0), (0, 1))]
    rises += [((a, 0), (b, 1), (2, 2)) for a, b in ((0, 1), (1, 1))]
    grid = plain.Grid(((0, 0), (1, 0), (2, 1)), tuple(rises))
    assert list(plain.Fusion(plain.FUSE, (0, 1)).terms(grid))
    with pytest.raises(ValueError, match="no twins"):
        list(plain.LooseFusion(plain.FUSE, (0, 1)).terms(grid))


def tampered(rng, value):
    if isinstance(value, int):
        return value + rng.choice((-2, -1, 1, 2))
    if isinstance(value, str):
        return rng.choice([*plain.SYMMETRIES, *plain.LOOSE_MOVES, plain.DIVIDE])
    if isinstance(value, list) and value and rng.random() < 0.8:
        k = rng.randrange(len(value))
        return rng.choice([value[:k] + value[k + 1 :], value + value[k : k + 1], value[::-1]])
    return rng.choice([None, [], [1], [2, 3], {}, "a", 1.5])


@pytest.mark.parametrize(
    "seed, count", [(0, 120), pytest.param(1, 800, marks=pytest.mark.exhaustive)]
)
def test_whatever_survives_tampering_has_the_true_counts(seed, count):
    rng, rejected = random.Random(seed), 0
    for _ in range(count):
        record = stored()
        for _ in range(rng.choice((1, 1, 2))):
            part = record["rules"] if rng.random() < 0.8 and record["rules"] else record
            holder, key = rng.choice(list(entries(part)))
            holder[key] = tampered(rng, holder[key])
            if part is record:
                break
        try:
            proof = check(record)
        except ValueError:
            rejected += 1
        else:
            assert plain.counts_by_reversed(proof, 10) == COUNTS[:11]
    assert rejected > 0.7 * count


def test_true_equations_in_any_directions_are_rejected_or_give_the_counts():
    """Some rules are solved for any of their unknowns."""
    rng, outcomes = random.Random(2), set()
    _, proof = plain.from_record(stored())
    for _ in range(300):
        rules = list(proof.rules)
        for k in rng.sample(range(len(rules)), rng.randint(0, 3)):
            unknowns = [rules[k].left, *map(plain.product_of, rules[k].summands)]
            rules[k] = rules[k]._replace(gives=rng.choice([u for u in unknowns if u]))
        changed = proof._replace(rules=tuple(rules))
        try:
            plain.check_directions(changed)
        except ValueError:
            outcomes.add(False)
        else:
            outcomes.add(True)
            assert plain.counts_by_reversed(changed, 8) == COUNTS[:9]
    assert outcomes == {False, True}
