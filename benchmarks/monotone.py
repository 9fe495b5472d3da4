"""One monotone pattern: its recurrence, its counts, and its random members."""

import workloads
from measuring import measure, shown, table

from sage_simplefin import Av

SIZES = 4, 5, 8, 12, 16
QUESTIONS = {
    "recurrence()": lambda av: av.recurrence(),
    "counts(5000)": lambda av: av.counts(5000),
    "random_element(1000)": lambda av: av.random_element(1000),
}


def asked(size, question):
    workloads.load_algebra()
    return lambda: bool(QUESTIONS[question](Av([range(1, size + 1)])))


def monotone(_):
    rows = ((size, *(shown(measure(asked, size, q)) for q in QUESTIONS)) for size in SIZES)
    table("Av(12…k), each in a new process", " | ".join(["k", *QUESTIONS]), rows)
