"""Text as people paste it, from Permuta's output, OEIS titles, GAP and papers, and its like."""

import pytest

from sage_simplefin import Av

READ = {
    (2413, 3142): [
        "Av(Basis((Perm((1, 3, 0, 2)), Perm((2, 0, 3, 1)))))",
        "[[1, 3, 0, 2], [2, 0, 3, 1]]",
        "(2413, 3142)-avoiding",
        r"\{2413,3142\}-avoiding permutations.",
        "2413-avoiding and 3142-avoiding",
        "Permutations avoiding the patterns 2413 and 3142",
        "['2413', \"3142\"]",
        "'2413''3142'",
        "**2413**, **3142**",
        "2413~and~3142",
        "Av(2413; 3142)",
        "S_n(2,4,1,3; 3,1,4,2)",
        "S_n(2,4,1,3 and 3,1,4,2)",
        "2413_3 1 4 2",
    ],
    (321, 2143): ["321- and 2143-avoiding", "321-, 2143-avoiding"],
    (1234, 2413, 3142): ["1234, 2413, and 3142", "1234-, 2413-, and 3142-avoiding"],
    (321,): ["Avn(321)", "Sn(321)", "Av n (321)"],
    (231,): [
        "Av\u2061(231)",
        "231-avoiding permutations",
        "The class of $231$-avoiding permutations",
        "2-3-1-avoiding",
        "2 - 3 - 1",
        "2\u22123\u22121",
        "2, 3 1",
        "‘231’",
        "``231''",
        "'231",
        '""231""',
        '" 231 "',
        "S_n(2, 3, 1)",
        "S_{2n+1}(231)",
        r"Av_{\leq n}(231)",
        r"{\cal S}_n(231)",
        r"\textsc{Av}(231)",
        "Permutation((1, 2, 0))",
    ],
    (1,): ["Av(132, 1)", "Av(1, 132)", "Av(123; 21; 1)", "S_n(1)", "231_1_21", "0_01"],
    (tuple(range(10, 0, -1)),): ["S_n(10,9,8,7,6,5,4,3,2,1)"],
}
REFUSED = {
    "signed": ["3 -1 -2", "2 -1", "1 2 -3", "-1 2", "[3,-1,-2]", r"3\,-1\,-2", "2 \u22121"],
    "prime": [
        *("123'", "123’", "123′", "123''", '123"', "123 '", "2'1'", '"123\'"', "`123'`"),
        *("Av(123')", "Av(123)'", "Av'(123)", r"123^\prime", "'12', 321'"),
    ],
    "occurrences": [
        *("S_n(132,1)", "S_n(132,0)", "S_n(132,2)", "S_n(12,1)", "S_n(1 3 2, 1)", "S_n(1-3-2,1)"),
        *("S_n({132},1)", "Av_n(132,1)", "Av(132;1)", "S_n(123,132;1)", "S_n(132;123)"),
    ],
    "barred": ["3{bar 5}241", "3¯5241", r"\overline{Av}(231)"],
    "subscript": ["132_1", "12_1, 21", "1_1 2_1", "[2,1]_{1}", "S_{n,k}(132)", "S_n^1(132)"],
    "cycle": ["Permutation((1,2,3))", 'Permutation("(1,2,3)")', "Permutation(0, 2, 1)"],
    "one class": ["231- or 321-avoiding", "av/120, av/3201"],
    "vincular": ["1-32-avoiding"],
    "'~'": ["123 ~ 132", "~231", "~Permutation([2, 3, 1])"],
    r"'\*'": ["2**1", "123**"],
    "involutions', which": ["231-avoiding involutions"],
    "'non', which": ["non-231-avoiding"],
    "widetilde', which": [r"\widetilde{S}_n(231)"],
    "'1 3' is not a permutation": ["1 3, 2 4"],
}


@pytest.mark.parametrize(("text", "basis"), [(t, b) for b, texts in READ.items() for t in texts])
def test_what_is_read(text, basis):
    assert Av(text) == Av(basis)


@pytest.mark.parametrize(("text", "cause"), [(t, c) for c, texts in REFUSED.items() for t in texts])
def test_nothing_with_a_meaning_is_dropped(text, cause):
    with pytest.raises(ValueError, match=cause):
        Av(text)
    assert text not in Av([])


def test_a_signed_list():
    with pytest.raises(ValueError, match="signed"):
        Av([3, -1, -2])
