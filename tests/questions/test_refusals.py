"""Hopeless requests are refused before they start, for the right reason."""

import re

import pytest
from cases import guards

from sage_simplefin import Av, PinWord, limits
from sage_simplefin._routes.insertion.by_size.foresight import Trials


@pytest.fixture(autouse=True)
def no_long_wait():
    # A late refusal then fails with other words.
    limits.seconds = 60


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Av(231).heat_map(10**9), "drawing 200 members.*would take"),
        (lambda: Av(231).heat_map(10**6), "drawing 200 members.*would take"),
        (
            lambda: Av(231).heat_map(10**7, 1),
            "smaller sizes may work\n- the table for exact samples would take",
        ),
        (lambda: Av(231).heat_map(10, 10**12), "drawing .* would take"),
        (lambda: Av(231).random_element(5 * 10**6), "a tolerance needs no table\n.*would take"),
        (lambda: Av(231).random_element(10**30, tolerance=0.5), "would take .* MB"),
        (lambda: Av(231).growth_rate(prec=10**30), "that precision would take"),
        (lambda: Av(12).growth_rate(prec=10**30), "that precision would take"),
        (lambda: Av(231).counts(10**6), "out of reach.*\n.*would take"),
        (lambda: Av(231).graded_component(10**5)[0], "ranking at size 100,000 would take"),
    ],
)
def test_early_refusals(ask, words):
    with pytest.raises(ValueError, match=words):
        ask()


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Av(1234, 1324).counts(5000), "size 5,000 is out of reach; size .* should work"),
        (lambda: Av(321).simples(30)[0], "listing the simples of size 30 would take"),
        (lambda: Av(25314).growth_rate(), "none was found"),
    ],
)
def test_refusals_once_the_growth_shows(ask, words):
    with pytest.raises(ValueError, match=words):
        ask()


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "ask",
    [
        lambda n: Av(1324, 1432).counts(n),
        lambda n: Av(1324).counts(n),
        lambda n: Av(1324).graded_component(n)[0],
        lambda n: Av(1324).by("descents").distribution(n),
    ],
)
def test_an_advised_size_works(ask):
    limits.megabytes, limits.seconds, limits.search = 300, 100, 200_000
    with pytest.raises(ValueError, match="should work") as caught:
        ask(5000)
    advised = int(re.search(r"size (\d+) should work", str(caught.value))[1])
    assert advised > 12 and ask(advised)


def test_advice_heeds_the_time_and_stays_near_the_trials():
    def advice(seconds):
        trials = Trials("")
        trials.add(50, 1e6, 1e6 * seconds / 16)
        trials.add(100, 4e6, 1e6 * seconds)
        return trials.advice(5000, 1)

    assert [advice(seconds) for seconds in (2, 8, 60)] == [145, 102, 100]
    limits.seconds = 6000
    assert advice(2) == 200


@pytest.mark.exhaustive
def test_what_only_looks_large():
    assert Av(12).counts(10**6)[-1] == 1
    assert Av(213, 321).counts(10**5)[-1] == 1 + 10**5 * (10**5 - 1) // 2
    rate = Av(2413, 3142).growth_rate(prec=10**5)
    assert ((rate - 3) ** 2).overlaps(rate.parent()(8)) and rate.relative_diameter() < 2.0**-1000


def test_running_out_of_memory_has_words(monkeypatch):
    def greedy(*arguments):
        raise MemoryError

    members = Av(231).graded_component(5)
    monkeypatch.setattr("sage_simplefin._face.sets.graded.to_sage", greedy)
    monkeypatch.setattr("sage_simplefin._face.methods.members.to_sage", greedy)
    for ask in (members.list, lambda: Av(231).random_element(5)):
        with pytest.raises(ValueError, match="the memory ran out") as caught:
            ask()
        assert isinstance(caught.value, MemoryError)


@pytest.mark.exhaustive
def test_a_summary_keeps_the_work_of_each_slice():
    av = Av([PinWord("1234" * 4000).to_permutation(), *guards(6)])
    for _ in range(300):
        if "many simples" in repr(av.summary(0.3)).split("left out")[0]:
            return
    pytest.fail("the verdict starts afresh in every slice")


def test_a_refusal_begins_with_what_to_do():
    limits.search, limits.simples = 10_000, 100
    for ask, advice, reasons in (
        (Av(1324).minimal_polynomial, "conjecture()", 4),
        (Av(1324, 4321).specification, "generating_function()", 1),
        (lambda: Av(231).counts(10**6), "smaller sizes", 1),
    ):
        with pytest.raises(ValueError) as caught:
            ask()
        first, *others = str(caught.value).splitlines()
        assert advice in first and sum(line.startswith("- ") for line in others) >= reasons
        assert max(map(len, others)) < 110 and len(first) < 150


def test_plotting_a_set_draws_a_member_or_asks_for_a_size():
    from sage.plot.plot import plot

    for infinite in (Av(321), Av(321).simples()):
        with pytest.raises(ValueError, match="give a size|cannot plot"):
            plot(infinite)
    for drawn in (plot(Av(321), 7), plot(Av(321).graded_component(7)), plot(Av(321).simples(7))):
        assert [round(y) + 1 for y in drawn[-1].ydata] in Av(321).graded_component(7)
    assert plot(Av(123, 321)) is not None and plot(Av([])([2, 1]).pin_words())
