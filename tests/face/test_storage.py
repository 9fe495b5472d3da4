import json
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest
from cases import DATA
from sage.combinat.permutation import Permutation
from sage.misc import persist
from sage.misc.persist import dumps, load, loads
from sage.misc.randstate import set_random_seed

from sage_simplefin import (
    NoRoute,
    PermutationClass,
    PinWord,
    TooLarge,
    guess_basis,
    limits,
    patterns,
    wilf_classes,
)


def certify(basis):
    return PermutationClass(basis).has_finitely_many_simples(certificate=True)[1]


def chain():
    before, limits.search = limits.search, 1000
    _, found = PermutationClass("1234").is_wilf_equivalent("2143", True)
    limits.search = before
    return found


SAMPLES = {
    "class": lambda: PermutationClass("231, 4312"),
    "pin_word": lambda: PinWord("14L2UR"),
    "pin_words": lambda: Permutation([2, 3, 1]).pin_words(),
    "tree": lambda: Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree(),
    "simples": lambda: PermutationClass("321").simples(6),
    "graded_component": lambda: PermutationClass("231").graded_component(5),
    "finite_certificate": lambda: certify("2413, 3142"),
    "family_certificate": lambda: certify("123"),
    "period_certificate": lambda: certify("321, 2341, 3412, 4123"),
    "partial_certificate": lambda: PermutationClass("2413").has_finitely_many_wedge_simples(
        1, True
    )[1],
    "specification": lambda: PermutationClass("123, 3142, 362514").specification(),
    "grid_specification": lambda: PermutationClass("2143, 3412").grid_specification(),
    "grid_type": lambda: PermutationClass("2143, 3412").grid_specification().types()[6],
    "asymptotics": lambda: PermutationClass("2413, 3142").asymptotics(),
    "recurrence": lambda: PermutationClass("2413, 3142").recurrence(),
    "proved_conjecture": lambda: PermutationClass("321").conjecture(),
    "counter_equations": lambda: PermutationClass("1342, 2314, 2341").equations("several_counters"),
    "guessed_asymptotics": lambda: stored("conjecture").asymptotics(),
    "guessed_basis": lambda: guess_basis([[1, -1], [0, 1]], 6),
    "wilf_class": lambda: wilf_classes(["231", "321"])[0],
    "wilf_chain": chain,
    "exact_growth": lambda: PermutationClass("231").growth_estimate(),
    "subset": lambda: PermutationClass("231").only("even", "up_down"),
    "with_statistics": lambda: PermutationClass("231").only("even").by("peaks", "descents"),
    "by_residue": lambda: PermutationClass("231, 312").only("even", "up_down").asymptotics(),
    "mean_asymptotics": lambda: PermutationClass("231, 312").by("peaks").mean_asymptotics(),
    "pattern": lambda: patterns.Mesh(231, [(0, 1), (3, 2)]),
    "barred_pattern": lambda: patterns.Barred(35241, 5),
}


def stored(name):
    return load(str(DATA / "stored" / f"{name}.sobj"))


@pytest.mark.parametrize("name", SAMPLES)
def test_round_trip_and_stored_sample(name):
    original = SAMPLES[name]()
    # The last bits of an interval depend on the version of Sage.
    samples = [] if name.endswith(("asymptotics", "by_residue", "growth")) else [stored(name)]
    for copy in (loads(dumps(original)), *samples):
        assert copy == original and hash(copy) == hash(original) and str(copy) == str(original)


def test_stored_objects_still_work():
    assert stored("class").counts(5) == [1, 1, 2, 5, 13, 34]
    assert all(stored(name).verify() for name in SAMPLES if "certificate" in name)
    assert stored("period_certificate").family() == ("proper pin sequences", "DL")
    assert stored("grid_specification").verify() and stored("grid_type").marked
    assert "2413[" in str(stored("specification")) and stored("specification").equations()


def test_stored_formulas_and_summaries():
    assert stored("asymptotics").growth_rate.minpoly().list() == [1, -6, 1]
    assert repr(stored("mean_asymptotics")) == "mean ~ 1/4 · n" and stored("by_residue").period == 4
    assert "not proved" in repr(stored("guessed_asymptotics"))
    assert stored("recurrence").coefficients[0](5) == 4
    assert "4^n" in repr(stored("summary")) and "sqrt" in stored("summary")._latex_()
    summary = PermutationClass("12").summary()
    assert loads(dumps(summary)) == summary


def test_a_stored_conjecture_is_still_one():
    guess = stored("conjecture")
    assert (guess.is_proved, guess.spare_terms) == (False, 30) and "not proved" in repr(guess)
    assert guess.polynomial.degrees() == (3, 2) and loads(dumps(guess)) == guess
    assert guess.closed_form().series(guess.closed_form().variables()[0], 6).list()[5] == 88


def test_stored_estimates_and_guesses_from_given_counts():
    estimate, guess = stored("growth_estimate"), stored("given_conjecture")
    assert abs(estimate.rate - 9) <= estimate.error and estimate.upper_bound == 9
    assert "not proved" in repr(estimate) and loads(dumps(estimate)) == estimate
    assert "given counts to size 30" in repr(guess) and loads(dumps(guess)) == guess
    assert stored("exact_growth").rate == 4


@pytest.mark.parametrize("module", [pickle, persist])
def test_counts_are_saved_and_take_no_part_in_comparing(module):
    av = PermutationClass("1324")
    subset, refined = av.only("involutions"), av.by("inversions")
    counts, few, row = av.counts(13), subset.counts(8), refined.distribution(7)
    copies = module.loads(module.dumps([av, subset, refined]))
    assert copies[0] == PermutationClass("1324") and copies[1] == av.only("involutions")
    assert hash(copies[2]) == hash(av.by("inversions")) and copies[2] == av.by("inversions")
    assert copies[0].counts_within(0) == counts and copies[1].counts_within(0) == few
    assert 7 in copies[2]._known._rows and copies[2].distribution(7) == row
    assert copies[0].counts(14)[-1] == 1209639642


def test_a_grid_specification_is_saved_with_its_class_and_checked_when_used():
    av = PermutationClass("1324, 4231")
    proof = av.grid_specification()
    _, _, findings = av.__reduce__()
    limits.search = 1
    for copy in (loads(dumps(loads(dumps(av)))), stored("class_with_findings")):
        assert copy.grid_specification().verify() and copy.counts(30) == proof.counts(30)
        assert copy.growth_rate().minpoly().list() == [2, -4, 1]
    algorithm, text, work = findings["proof"]
    record = json.loads(text)
    del record["types"][-1]
    for basis, saved in (("1324, 4231", json.dumps(record)), ("1324, 4321, 21435", text)):
        forged = PermutationClass(basis)
        forged.__setstate__({**findings, "proof": (algorithm, saved, work)})
        with pytest.raises(ValueError):
            forged.minimal_polynomial()


def test_a_saved_class_draws_what_a_new_one_does():
    av, drawn = PermutationClass("1234, 1243, 1324, 1342"), set()
    av.grid_specification()
    for each in (loads(dumps(av)), PermutationClass(av)):
        set_random_seed(1)
        drawn.add(each.random_element(70))
    assert len(drawn) == 1


def test_later_formats_are_refused():
    restore, (kind, version, data), _ = PinWord("1").__reduce__()
    with pytest.raises(ValueError, match="upgrade"):
        restore(kind, version + 1, data)


@pytest.mark.exhaustive
def test_fresh_worker_processes():
    originals = [make() for make in SAMPLES.values()]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(list, originals).result() == originals
        assert pool.submit(originals[0].has_finitely_many_simples).result() is True


def test_what_a_survey_may_have_saved():
    assert stored("limits").search == 1234 != limits.search
    no_route, infinite, too_large, *classes = stored("survey")
    assert isinstance(no_route, NoRoute) and type(too_large) is TooLarge
    assert "infinite" in str(infinite) and classes == [PermutationClass, PinWord]


def test_names_that_have_moved_are_still_found():
    shared, copy, *errors = stored("limits_and_errors")
    assert shared is limits and type(copy) is type(limits)
    assert (copy.simples, copy.threads, copy.megabytes) == (77, 3, 1200)
    assert [type(error).__name__ for error in errors] == [
        "OutOfTime",
        "StateLimitError",
        "OutOfMemory",
    ]
    assert stored("limits").threads == limits.threads
    # Plain pickle, in a process that has not imported the package.
    code = "import pickle; print(pickle.loads(b'csage_simplefin._routes.routes\\nNoRoute\\n.'))"
    assert "NoRoute" in subprocess.check_output([sys.executable, "-c", code], text=True)
