"""The text of a sequence is bounded, and what is finished is printed whatever stops the rest."""

import json
from math import comb, factorial

import pytest

from sage_simplefin import Av, PermutationClass, TooLarge, limits
from sage_simplefin._cli import answers
from sage_simplefin._cli.main import main
from sage_simplefin._face.refined.statistics import WithStatistics
from sage_simplefin._face.refined.subset import Subset


def catalan(n):
    return comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_counting_for_a_time_stops_at_a_text_that_can_be_used(form, capsys, monkeypatch):
    monkeypatch.setattr(answers, "_TIMED_BYTES", 5e4)
    assert main(["231", "--counts-within", "500", "--timeout", "1000", *form]) == 0
    text = capsys.readouterr().out
    counts = json.loads(text)["counts"] if form else json.loads(f"[{text.split('counts:')[1]}]")
    assert 400 < len(counts) < 600 and counts == list(map(catalan, range(len(counts))))


def test_counting_for_a_time_keeps_to_the_memory():
    limits.megabytes = 20
    counts = Av([]).counts_within(500)
    assert 5e6 < sum(int(count).bit_length() for count in counts) / 8 < 12e6


@pytest.mark.parametrize(
    ("owner", "method", "options", "key", "start"),
    [
        (PermutationClass, "simple_counts", "--simple-counts 9", "simple_counts", [0, 0, 0, 0, 2]),
        (Subset, "counts", "--only involutions --counts 9", "counts", [1, 1, 2, 3, 6]),
        (WithStatistics, "table", "--by peaks --counts 9", "table", [[1], [1], [2], [3, 2]]),
        (WithStatistics, "table", "--by peaks --b-file 9", "b_file", "0 1\n1 1\n2 2\n3 3\n4 2\n"),
        (PermutationClass, "counts", "--b-file 9", "b_file", "0 1\n1 1\n2 2\n3 5\n4 14\n"),
    ],
)
def test_smaller_sizes_outlast_a_failure(owner, method, options, key, start, capsys, monkeypatch):
    real = getattr(owner, method)

    def failing(self, n, **options):
        if n == 9:
            raise TooLarge("size 9 is too much")
        return real(self, n, **options)

    monkeypatch.setattr(owner, method, failing)
    assert main(["321", "--json", "--timeout", "1000", *options.split()]) == 1
    record = json.loads(capsys.readouterr().out)
    assert record[key][: len(start)] == start and record["error"] == "size 9 is too much"


def test_questions_share_what_is_left_of_the_timeout(monkeypatch):
    monkeypatch.setattr(answers, "monotonic", iter([0, 0, 7]).__next__)
    asked = {"summary": True, "counts_within": None, "growth_estimate": False, "conjecture": True}
    clock = answers._Clock(answers.Request(timeout=10, **asked))
    assert (clock.take(24), clock.take(24)) == (4, 1)


def test_text_is_foreseen(capsys):
    limits.megabytes = 20
    with pytest.raises(TooLarge, match="text of the b-file"):
        Av([]).b_file(3000)
    assert main(["Av()", "--counts", "3000"]) == 1
    out, err = capsys.readouterr()
    assert "their text" in err and out.split("counts: ")[1].split(", ")[999] == str(factorial(999))


def test_terms_too_long_for_the_oeis(capsys, recwarn):
    assert factorial(449) < 10**1000 <= factorial(450)
    text = Av([]).b_file(449)
    assert main(["Av()", "--b-file", "449"]) == 0
    assert capsys.readouterr() == (text, "") and not recwarn
    with pytest.warns(UserWarning, match="1,000 digits.* before index 450"):
        text = Av([]).b_file(600)
    assert main(["Av()", "--b-file", "600"]) == 0
    out, err = capsys.readouterr()
    assert out == text and err.count("before index 450") == 1


def test_given_counts(tmp_path, capsys):
    text = ", ".join(str(catalan(n)) for n in range(25)) + ", ..."
    (tmp_path / "counts.txt").write_text(text)
    for given in (text, str(tmp_path / "counts.txt")):
        assert main(["321", "--conjecture", "--given-counts", given, "--json"]) == 0
        record = json.loads(capsys.readouterr().out)
        assert record["from_given_counts"] and not record["conjecture"]["is_proved"]
        assert record["conjecture"]["polynomial"] == "x*y^2 - y + 1"
    assert main(["4321", "--growth-estimate", "--given-counts", "1, 1, 2, 5"]) == 1
    assert "differ from ours at size 3" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("12 --given-counts 1,1,1", "serves only --conjecture"),
        ("12 --conjecture --given-counts missing.txt", "No such file"),
        ("--file /dev/zero", "limit is 50,000,000 bytes"),
    ],
)
def test_wrong_calls(arguments, message, capsys):
    with pytest.raises(SystemExit):
        main(arguments.split())
    assert message in capsys.readouterr().err
