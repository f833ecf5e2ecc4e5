"""The kernel's rows against those of the plain mathematics, byte for byte."""

import random

import numpy as np
import psutil
import pytest

from catalog.kernels.members import MAX_WORD
from catalog.maths.families import family
from catalog.pipelines.members.chosen import Chosen, Named
from catalog.pipelines.members.compiled_rows import compiled_tables
from catalog.pipelines.members.plain_rows import tables_of
from catalog.pipelines.sources.d_range import Range
from catalog.store.spans import Gap
from tests.oracles import all_palindromes

# Each side of every boundary of a byte, and so of a limb, up to the largest term.
EDGES = sorted({2**bits + step for bits in (8, 16, 24, 32) for step in (-1, 0, 1)} | {MAX_WORD - 1})


def chosen(palindromes, first, count):
    blocks = [(np.array([each], np.int64), first, count) for each in palindromes]
    return Chosen.of_blocks(blocks)


def assert_same(compiled, plain):
    for name, table in plain.items():
        assert compiled[name].schema == table.schema
        ours, expected = (sorted(map(repr, each.to_pylist())) for each in (compiled[name], table))
        assert ours == expected


def check(palindromes, first, count):
    families = map(family, palindromes)
    named = [Named(own, range(own.k_min + first, own.k_min + first + count)) for own in families]
    assert_same(compiled_tables(chosen(palindromes, first, count)), tables_of(named))


def test_every_short_palindrome_with_its_exceptional_members():
    check(list(all_palindromes(7, 5)), 0, 4)


@pytest.mark.parametrize("first", [0, *EDGES[:-1], MAX_WORD - 3])
def test_terms_and_members_at_the_edges_of_words(first):
    shapes = ([a] for a in EDGES), ([a, b, b, a] for a in EDGES for b in (1, 2, a))
    check([[], *shapes[0], *shapes[1], *([1, a, 1] for a in EDGES)], first, 2)


def test_numbers_of_every_length_up_to_past_a_double():
    chance = random.Random(0)
    halves = [[chance.choice([1, 1, 2, 3, *EDGES]) for _ in range(size)] for size in range(60)]
    ones = [[1] * size for size in range(400)]
    check([*ones, *(half + half[::-1][odd:] for half in halves for odd in (0, 1))], 0, 2)


@pytest.mark.parametrize(("low", "high"), [(1, 1500), (999_900, 1_000_100), (2**60 - 2, 2**60 + 2)])
def test_the_members_of_a_range(low, high):
    source = Range()
    gap = Gap(source.span(low, high))
    plain = tables_of(source.named(gap))
    assert_same(compiled_tables(source.chosen([gap])), plain)
    keys = compiled_tables(source.chosen([gap]), keys_only=True)["members"]
    assert keys.to_pylist() == plain["members"].select(["family", "k"]).to_pylist()


@pytest.mark.parametrize(
    ("palindrome", "first"), [([MAX_WORD], 0), ([1], MAX_WORD), ([9] * 7000, 0)]
)
def test_what_is_past_its_size_is_left_to_the_plain_way(palindrome, first):
    assert compiled_tables(chosen([palindrome], first, 1)) is None


def test_a_batch_is_not_changed_by_the_next_in_the_same_room():
    source = Range()
    gaps = [Gap(source.span(low, low + 50)) for low in (5000, 100, 4000, 200)]
    kept = [compiled_tables(source.chosen([gap])) for gap in gaps]
    for gap, tables in zip(gaps, kept, strict=True):
        assert_same(tables, tables_of(source.named(gap)))


def test_a_batch_does_not_keep_the_room_that_it_was_computed_in():
    source, process = Range(), psutil.Process()
    members = source.chosen([Gap(source.span(99_000, 100_000))])
    compiled_tables(members)
    before = process.memory_info().vms
    kept = [compiled_tables(members) for _ in range(10)]
    held = sum(table.nbytes for tables in kept for table in tables.values())
    assert process.memory_info().vms - before < 3 * held + 2**27
