"""What the tests of both kinds of grid proofs do to a false one."""

import json

import pytest

from sage_simplefin._face.grids.specification import GridSpecification


def check_gives_nothing(record):
    """A stored proof that is false says so, and gives neither equations nor counts."""
    stored = GridSpecification._from_data(json.dumps(record))
    assert stored.verify() is False
    for use in (stored.equations, lambda: stored.counts(3)):
        with pytest.raises(ValueError, match="is no proof"):
            use()


def entries(record):
    """Yield each list or dictionary inside, with each of its keys."""
    for key in record if isinstance(record, dict) else range(len(record)):
        yield record, key
        if isinstance(record[key], (list, dict)):
            yield from entries(record[key])
