from io import BytesIO
from itertools import repeat

import pytest

from sage_simplefin import Av
from sage_simplefin._support.reading.counts import read_counts
from sage_simplefin._support.reading.decoding import read_text
from sage_simplefin.permutation_classes import PartiallyOrdered

COUNTS = [1, 1, 2, 6, 22, 90, 394, 1806]
PLAIN = "1, 1, 2, 6, 22, 90, 394, 1806"
INTERNAL = """%I A006318 M1659 #12
%S A006318 1,1,2,6,
%T A006318 22,90,
%U A006318 394,1806
%N A006318 Large Schröder numbers, 1, 2, 6.
"""


def rows(form):
    return "".join(form.format(n, count) + "\n" for n, count in enumerate(COUNTS))


@pytest.mark.parametrize(
    "text",
    [
        *(PLAIN + end for end in ("", ",", ".", ", ...", "...", ", …", ", . . .", r", \ldots")),
        *(PLAIN.replace(", ", gap) for gap in (",", " ", "\t", "; ", " & ", "\n", ",\r\n", "\r")),
        *(form.format(PLAIN) for form in ("[{}]", "({}, ...)", "{{{}}}", r"$\{{{}, \dots\}}$")),
        *(form.format(PLAIN) for form in ("  counts: {}", "a := [ {} ];", "Av(2413, 3142): {}")),
        "[\n  1,\n  1,\n  2,\n  6,\n  22,\n  90,\n  394,\n  1806\n]",
        "1, 1,2,\xa06,\n22, 90, 394, 18\\\n06",
        "# separable\ncount\n" + rows("{1}") + "...",
        INTERNAL,
        "A006318 ,1,1,2,6,22,90,394,1806,",
        "A006318: " + PLAIN,
        rows("{} {}"),
        "Counts of Av(2413, 3142)\n\nn;a(n)\n" + rows('"{}";"{}";;'),
    ],
)
def test_counts_as_people_paste_them(text, tmp_path):
    assert read_counts(text) == (0, COUNTS)
    for encoding in ("utf-8", "utf-16", "cp1252"):
        (tmp_path / "1, 2, 3.txt").write_bytes(text.encode(encoding))
        assert read_counts(str(tmp_path / "1, 2, 3.txt")) == (0, COUNTS)


def test_the_offset_of_the_oeis():
    assert read_counts(INTERNAL + "%O A006318 1,3") == (1, COUNTS)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("1, 1, 2, ..., 90", r"after '2' they have ', \.\.\.,'"),
        ("1, 1, 2, -6", "nonnegative"),
        ("1, 1, 2,, 22", "none left out"),
        ("1\n1\n2\n1.2E+15", "after '1' they have '.'"),
        ("1, 1, 2, 1,806", "'1,806' may be one or two"),
        ("1, 1, 2, 1 806", "'1 806' may be one or two"),
        ("1\n1\n2\n1,806", "'1,806' may be one or two"),
        ("1\n1\n2\n1 806", "'1 806' may be one or two"),
        ("1, 1, 2, 18\n06", "do not break a count"),
        ("0 1\n1 1\n2 1,806", "line 3 of the b-file"),
        ("0 1\n1 1\n22", "line 3 of the b-file"),
        ("A000108 ,1,1,2,5,\nA006318 ,1,2,6,", "A000108 and of A006318"),
        ("A006318", "No such file"),
        ("~nobody-at-all/b.txt", "No such file"),
        ("b\0.txt", "cannot read the b-file"),
        ("n,count\n", "no counts"),
        (b"PK\3\4" + bytes(range(256)), "not plain text"),
        ("/dev/zero", "limit is 50,000,000 bytes"),
        (range(10**30), "limit is 1,000,000 counts"),
        ([1, -(10**5000)], r"negative, as -1000.*\(5,001 digits\)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_refused(given, message):
    with pytest.raises(ValueError, match=message):
        read_counts(given)


@pytest.mark.parametrize("given", [[1, 1, 10**5000], "1, 1, 1" + "0" * 5000], ids=type)
def test_a_huge_count(given):
    assert read_counts(given).values == [1, 1, 10**5000]
    with pytest.raises(ValueError, match=r"size 2: they have 1000.*\(5,001 digits\), and we have"):
        Av(12).conjecture(0.01, counts=given)


@pytest.mark.parametrize(
    "text", ["231\n4312\n", "Avₙ(3421) # Bóna", "“123”, “12”\n", "4–3–2–1–5\n", "1,\xa02, 6, …"]
)
def test_short_files_on_which_statistics_go_wrong(text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le", "cp1252"):
        content = text.encode(encoding, "ignore")
        assert read_text(BytesIO(content)) == content.decode(encoding)


def test_too_many_relations(monkeypatch):
    monkeypatch.setattr("sage_simplefin._support.reading.relations.MAX_RELATIONS", 5)
    for given in (repeat((1, 2)), "{1, 2}>{3, 4, 5}"):
        with pytest.raises(ValueError, match="limit is 5 relations"):
            PartiallyOrdered(5, given)
