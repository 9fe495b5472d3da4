import json

import pytest

from sage_simplefin import Av
from sage_simplefin._support.reading.files import read_entries
from sage_simplefin._support.reading.merging import may_be_one_basis

BASES = [[[2, 4, 1, 3], [3, 1, 4, 2]], [[1, 2, 3]]]
BOTH = [Av(basis) for basis in BASES]


def read(text, column=None):
    return [entry.fault or Av(entry.text) for entry in read_entries(text, column)]


@pytest.mark.parametrize(
    "text",
    [
        "Av(2413,\n   3142)\nAv(123)",
        "[[2, 4, 1, 3], # first\n\n [3, 1,\n 4, 2]];\n[1, 2, 3]",
        "{2413,\n3142}\n123",
        "2413 and\n3142\n123",
        "Av(2413, 3142),\nAv(123)",
        "2413,3142,,\n123,,,\n,,,",
        "2413, 3142,\n123,",
        "2413\t3142\n123\t",
        '"2413,3142"\n123',
        '"2413","3142"\n"123",""',
        json.dumps(BASES),
        json.dumps(BASES, indent=2),
        json.dumps([["2413", "3142"], ["123"]], indent=1),
        json.dumps([[2413, 3142], [123]]),
        json.dumps(["2413, 3142", "123"]),
        json.dumps({"bases": BASES}, indent=2),
        json.dumps([{"name": "# (", "basis": basis} for basis in BASES], indent=2),
        "\n".join(json.dumps({"basis": basis}) for basis in BASES),
        "\n".join(map(json.dumps, BASES)),
        'id,basis\n1,"2413,3142"\n2,123',
        "Basis ;note\n2413, 3142;separable\n123;Catalan",
        "#\tname\tbasis\n1\tseparable\t2413, 3142\n\n2\t\t123",
        'My classes, 2026\n\nid,basis,note\n12,"2413,\n3142",x\n# none\n21,123,"a, b"\n,,',
        "231-avoiding permutations\nid;basis\n1;2413,3142\n2;123",
        "2413-avoiding, 3142-avoiding\n123-avoiding",
        "sep=;\nid;basis\n1;2413,3142\n2;123",
        "basis\n2413, 3142\n123",
        "```csv\nid;basis\n1;2413,3142\n2;123\n```",
    ],
)
def test_two_bases(text):
    assert read(text) == BOTH


@pytest.mark.parametrize("basis", [BASES[0], ["2413", "3142"], [2413, 3142], {"basis": BASES[0]}])
def test_json_with_one_basis(basis):
    assert read(json.dumps(basis)) == read(json.dumps(basis, indent=4)) == BOTH[:1]


def test_broken_json_is_called_so():
    fault, after = read('[{"basis": "12"},\n{"basis": "21"},]\n123')
    assert "not valid JSON" in fault and "line 2" in fault and after == Av(123)


def test_choosing_the_column():
    table = 'id,first,second\n1,"2413,3142",12\n2,123,21'
    assert read(table, "First") == read(table, "2") == BOTH
    assert read('1,"2413,3142"\n2,123', "2") == BOTH
    assert read('{"B": ["123"]}', "B") == BOTH[1:]
    for column in (None, "third"):
        with pytest.raises(ValueError, match="columns id, first, second.*--column"):
            read(table, column)
    with pytest.raises(ValueError, match="no header"):
        read("123", "basis")


@pytest.mark.parametrize(
    "row",
    [
        '1,"2413,3142"',
        '21,"2413,3142"',
        '"2413,3142",12',
        '"12","2413,3142"',
        "1,2413,3142",
        "1 2413 3142",
        "2413,3142,1",
        "12\t2413, 3142",
        "12;2413,3142",
        "3\t2 1",
        "7,Av(2413,3142)",
        "11,321\n12,2413,3142",
    ],
)
def test_rows_that_may_have_an_id(row):
    assert all("may be an id and a basis" in fault for fault in read(row))


@pytest.mark.parametrize("row", ["1", "1,3,2", "1 2 3, 321", "12, 321", "Av(1, 12)", "21; 1,2,3"])
def test_rows_that_have_none(row):
    assert read(row) == [Av(row)]


@pytest.mark.parametrize("text", ["2413,\n3142", "[2,4,1,3],\n[3,1,4,2]", "1234, 2413,\n  3142"])
def test_a_comma_at_the_end_is_in_doubt(text):
    fault, after = read(text + "\n\n123, 321")
    assert "lines 1 to 2 may be one basis or several" in fault and after == Av(123, 321)


def test_bad_rows_and_line_numbers():
    entries = read_entries("id,basis\n1,2413,3142\n2,\n3,123")
    assert [entry.number for entry in entries] == [2, 3, 4]
    assert "in quotes" in entries[0].fault and "empty" in entries[1].fault
    unclosed = read_entries("Av(2413,\n3142\n123\nAv(12,\n21)")
    assert [entry.number for entry in unclosed] == [1, 3, 4]
    assert [entry.number for entry in read_entries('[\n["12"],\n\n["21"]\n]')] == [2, 4]


@pytest.mark.parametrize("header", ["perms", "Forbidden (1-based)", "no.,Av(B)", '"set B"', "col1"])
def test_an_unknown_header_points_to_the_option(header):
    fault, *rest = read(f"{header}\n2413, 3142\n123")
    assert "--column" in fault and rest == BOTH


def test_an_unknown_header_can_be_chosen():
    assert read("perms\n2413, 3142\n123", "perms") == BOTH
    assert read("no.;Av(B)\n1;2413, 3142\n2;123", "Av(B)") == BOTH


@pytest.mark.parametrize("text", ["23l\n123", "Av(231, 4312\n123", "12 or 21\n123", "12\nab\n21"])
def test_a_mistake_is_no_header(text):
    assert not any(entry.fault for entry in read_entries(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 4 1 3\n3 1 4 2\n", BASES[0]),
        ("# separable\n2413\n\n[3, 1, 4, 2]", BASES[0]),
        ("1302\n2031", BASES[0]),
        ("2413,\n3142", BASES[0]),
        ("id,pattern\n1,2413\n2,3142", BASES[0]),
        ("Av(2413, 3142)\nAv()\n123", BASES[0] + BASES[1]),
        ("10 9 8 7 6 5 4 3 2 1\n1 2", [[1, 2], range(10, 0, -1)]),
        ("1\n2 1", [[1]]),
        ("ε\n12", [[]]),
        ("Av()", []),
    ],
)
def test_a_file_as_one_basis(text, expected):
    (entry,) = read_entries(text, one_basis=True)
    assert entry.fault is None and Av(entry.text) == Av(expected)


@pytest.mark.parametrize(("line", "cause"), [("4412", "repeated"), ("1 2413 3142", "an id")])
def test_one_bad_line_spoils_one_basis(line, cause):
    (entry,) = read_entries(f"123\n{line}\n321", one_basis=True)
    assert entry.number == 2 and cause in entry.fault


def test_one_basis_has_one_origin():
    (entry,) = read_entries("120\n4312", one_basis=True)
    with pytest.raises(ValueError, match="mixes zero-based"):
        Av(entry.text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 4 1 3\n3 1 4 2", True),
        ("[2, 4, 1, 3]\n[3, 1, 4, 2]", True),
        ("2413\n31?2\n123", True),
        ("2413", False),
        ("2413\n3142\n123, 321", False),
        ("Av(2413)\nAv(3142)", False),
        ('["2413"]\n["3142"]', False),
        ("[[2, 1]]\n[[1, 2]]", False),
        ("basis\n2413\n3142", False),
        ('{"basis": "2413"}\n{"basis": "3142"}', False),
    ],
)
def test_files_that_may_be_one_basis(text, expected):
    assert may_be_one_basis(read_entries(text)) is expected


@pytest.mark.parametrize(
    "title",
    ["Some classes, for the paper", "Hello, world", "Classes; see the paper", "one, two, three"]
    + ["Classes,for the paper,by me", "To do\tlater"],
)
@pytest.mark.parametrize("last", ["123", "123, 1234"])
def test_a_sentence_with_a_comma_is_no_header(title, last):
    fault, *rest = read(f"{title}\n2413, 3142\n{last}")
    assert "put # before it" in fault and rest == BOTH


@pytest.mark.parametrize(
    "table", ["id,perms\n1,2413\n2,123", "name, perms\nsome, 2413\nmore, 123", "a\tb\n12\t21"]
)
def test_a_table_with_unknown_names_is_still_one(table):
    with pytest.raises(ValueError, match="none is called 'basis'"):
        read(table)


@pytest.mark.parametrize(
    "text",
    ["321- 2143-avoiding permutations", "321-\t2143-avoiding", "321-and 2143-avoiding"]
    + ["321-; 2143-avoiding", "321-- and 2143--avoiding", "321– 2143–avoiding"],
)
def test_a_hyphen_that_stands_for_avoiding(text):
    assert Av(text) == Av(321, 2143)


@pytest.mark.parametrize("text", ["1- 32-avoiding", "21-43-avoiding", "21- 43-avoiding"])
def test_vincular_patterns_are_still_refused(text):
    with pytest.raises(ValueError):
        Av(text)
