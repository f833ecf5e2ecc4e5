from itertools import product

import numpy as np
import pyarrow as pa

from catalog.kernels.hashing import add_hashes
from catalog.store.bignums import bignums
from catalog.store.loading.fingerprints import KeySet


def split_mix(seed, n):
    z = (seed + n * 0x9E3779B97F4A7C15) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def hashes(strings, seeds):
    sums, offsets = np.zeros((2, len(strings)), np.uint64), np.cumsum([0, *map(len, strings)])
    data = np.frombuffer(b"".join(strings), np.uint8)
    add_hashes(data, offsets, np.frombuffer(np.array(seeds, np.uint64).tobytes(), np.uint64), *sums)
    return sums.tolist()


def test_the_kernel_sums_a_random_number_for_each_word():
    strings, seeds = [bytes(range(255, 255 - size, -1)) for size in range(20)], [7, 2**64 - 1]

    def expected(string, seed):
        words = (int.from_bytes(b"\1" + string[at : at + 4]) for at in range(0, len(string), 4))
        return sum(split_mix(seed, place << 33 | word) for place, word in enumerate(words)) % 2**64

    assert hashes(strings, seeds) == [[expected(each, seed) for each in strings] for seed in seeds]


def test_each_half_alone_tells_similar_strings_apart():
    strings = [bytes(each) for size in range(17) for each in product((0, 1), repeat=size)]
    assert [len(set(half)) for half in hashes(strings, [1, 2])] == [len(strings)] * 2


def test_a_key_is_known_again_however_arrow_holds_it():
    families, ks = zip(*product(["[]", "[1]", "[1,1]"], [0, 1, -1, 2**70]), strict=True)
    keys, seen = pa.table({"family": families, "k": bignums(ks)}), KeySet(2)
    assert seen.add([]).tolist() == []
    assert seen.add(keys[5:9].to_batches(3)).all()
    large = keys.set_column(0, "family", keys["family"].cast(pa.large_string()))
    assert seen.add(large.to_batches()).tolist() == [not 5 <= row < 9 for row in range(12)]


def test_the_columns_of_a_key_are_not_interchangeable():
    assert KeySet(2).add(pa.table({"a": ["x", "y"], "b": ["y", "x"]}).to_batches()).all()
