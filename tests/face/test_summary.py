import pytest
from cases import guards

from sage_simplefin import Av, limits
from sage_simplefin._questions.unproved import conjectures
from sage_simplefin._routes.descriptions import Descriptions
from sage_simplefin._support.work.scheduler import Step


def test_a_summary_has_the_facts():
    text = " ".join(repr(Av(2143, 12345, 635241).summary(100)).split())
    assert "329,603,871,390; the longest size is 69" in text and "left out" not in text
    assert "counts from size 0 1, 1, 2, 6, 23, 102," in text and "asymptotics c_n ~" in text


def test_a_summary_says_what_it_left_out():
    text = " ".join(repr(Av([2413, 3142, range(1, 15)]).summary(1)).split())
    assert "verdict finitely many simples" in text and "proved by the specification" in text
    assert "generating function, asymptotics: not found within 1 s" in text


def test_a_basis_that_is_slow_to_reduce_stops_no_call_that_has_a_time(monkeypatch):
    def endless(_):
        while True:
            yield Step("the basis", 1000)

    monkeypatch.setattr(Descriptions, "_minimize", endless)
    monkeypatch.setattr(conjectures, "_GUESSING_SECONDS", 0.1)
    limits.seconds = 20
    av = Av(1324)
    assert not av.has_finitely_many_simples()
    assert "infinitely many simples" in repr(av.summary(0.1))
    assert av.counts_within(0.1)[0] == 1
    assert not av.conjecture(0.1)


@pytest.mark.parametrize(
    "basis",
    ["ε", "1", "Av()", "123, 321", "3142, 25314, 246135, 362514", guards(12)],
    ids=lambda b: str(b)[:20],
)
@pytest.mark.exhaustive
def test_any_class_has_a_summary(basis):
    summary = Av(basis).summary(2)
    latex = summary._repr_latex_()
    assert "verdict" in repr(summary) and latex.startswith("$$\\begin{array}")
    assert latex.count("{") == latex.count("}") and "…" not in latex


def test_bad_times():
    for seconds, error in ((0, ValueError), ("3", TypeError)):
        with pytest.raises(error, match="the time must"):
            Av(231).summary(seconds)


def test_a_summary_has_the_simples():
    text = " ".join(repr(Av(123, 3142).summary(100)).split())
    assert "simples 1, 0, 1, 0, 1, 0, 1, 0, 1, … from size 4 series of simples -x^4/" in text
