import pytest
from cases import guards

from sage_simplefin import Av


def test_a_summary_has_the_facts():
    text = " ".join(repr(Av(2143, 12345, 635241).summary(100)).split())
    assert "329,603,871,390; the longest size is 69" in text and "left out" not in text
    assert "counts from size 0 1, 1, 2, 6, 23, 102," in text and "asymptotics c_n ~" in text


def test_a_summary_says_what_it_left_out():
    text = " ".join(repr(Av([2413, 3142, range(1, 15)]).summary(1)).split())
    assert "verdict finitely many simples" in text and "proved by the specification" in text
    assert "generating function, asymptotics: not found within 1 s" in text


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
