"""Check that a qubit stabiliser code has distance at least D, with no help from frob.

CODE.txt holds one Pauli string on each line, as `frob.save` writes it. The exit status is 0 if the
bound is proved, 1 if a lighter logical operator is printed, and 2 if nothing was decided.

Why the search is complete. Take a word of weight v <= w, with letters at x_1 < ... < x_v, and turn
the circle so that it ends at the x_j for which j n / v - x_j is greatest. Letter i then lies at
i n / w - 1 or later. So every rotation of the code, up to its period, is searched for such words.
The last positions have independent columns, so the letters in the window before them fix the word.
Those letters are cut into two halves, whose syndromes agree modulo those columns. Equal syndromes
have equal keys, and halves with equal keys meet in a hash table, one part of the keys at a time.

A word is an integer, with the X and Z of position x in bits 2x and 2x + 1. The letters 3x, 3x + 1
and 3x + 2 are X, Z and Y at position x. A tail is the part of a word on 31 of the last positions.
"""

import argparse
import random
import re
import sys
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import xor
from pathlib import Path
from typing import Any

import numpy as np
from numba import int64, njit
from numba.extending import intrinsic

Array = np.ndarray[Any, Any]
KEY, TAIL, START, END = range(4)
FAR, MOST_STEPS = 10**6, 1e14
PART, SLOTS, PAIR, LONG, MOST_INNER = 2**12, 32, 2, 1e7, 4e6  # These affect only the speed.


def read(path: str) -> tuple[list[int], int]:
    """Return the generators in a file, and their length. Signs do not affect the distance."""
    text = Path(path).read_text("utf-8-sig")
    if re.search(r"\bp *= *(?!2\b)\d", text):
        raise ValueError("only qubit codes can be checked, and this file names another p")
    lines = [re.sub(r"#.*|\s", "", line).upper() for line in text.splitlines()]
    rows = [line.lstrip("+-").replace("_", "I") for line in lines if line]
    for number, row in enumerate(rows or [""], start=1):
        if not re.fullmatch("[IXZY]+", row) or len(row) != len(rows[0]):
            raise ValueError(f"row {number} must be a string of I, X, Y and Z, as long as row 1")
    digits = str.maketrans("IXZY", "0123")
    return [int(row[::-1].translate(digits), 4) for row in rows], len(rows[0])


def remainder(vector: int, basis: Iterable[int]) -> int:
    """Clear the leading bit of each basis vector in turn. This is linear, and zero on the span."""
    return reduce(lambda rest, other: min(rest, rest ^ other), basis, vector)


def counts(low: list[int], window: int) -> list[float]:
    """Count the patterns of 0, 1, 2, ... letters in a window, with letter i at low[i] or later."""
    totals, before = [1.0], np.ones(window + 1)
    for first in low:
        before = np.append(0, np.cumsum(3 * before[:-1] * (np.arange(window) >= first)))
        totals.append(before[-1])
    return totals


def best_cut(low: list[int], window: int) -> tuple[float, float, int]:
    """Return the sizes of the two lists of halves that are least in total, and where to cut."""
    sizes = [counts(low[cut:], window)[-1] for cut in range(len(low) + 1)]
    return min(zip(counts(low, window), sizes, range(len(sizes)), strict=True), key=sum)


def earliest(n: int, w: int) -> list[int]:
    """List the first position that each letter of a late word can take."""
    return [-(-i * n // w) - 1 for i in range(1, w + 1)]


def steps(n: int, checks: int, w: int, window: int) -> float:
    """Estimate the halves listed and the pairs compared, in one rotation's search to weight w."""
    inside = [x for x in earliest(n, w) if x < window]
    pairs = counts(inside, window)[-1] / 2.0 ** min(checks - 2 * (n - window), 63)
    return sum(best_cut(inside, window)[:2]) + PAIR * pairs


def quarter(ranges: list[Array], images: Array, sign: int, parts: int) -> tuple[Array, Array]:
    """List the patterns with a letter from each range, at rising positions (falling, if sign < 0).

    Returns their letters, and their KEY, TAIL, START and END, sorted by part and then by END.
    """
    letters, end = np.zeros((1, 0), np.int16), np.array([-FAR])
    for allowed in ranges:
        old, new = np.nonzero(end[:, None] < sign * (allowed // 3))
        letters, end = np.column_stack([letters[old], allowed[new]]), sign * (allowed[new] // 3)
    key, tail = (reduce(xor, (row[c] for c in letters.T), 0 * end) for row in images)
    start = (sign * (letters // 3)).astype(int).min(axis=1, initial=FAR)
    order = np.argsort(key % parts * 4 * FAR + end)
    return letters[order], np.array([row[order] for row in (key, tail, start, end)], np.int64)


@intrinsic
def popcount(context: Any, word: Any) -> Any:
    return int64(int64), lambda _, builder, __, values: builder.ctpop(values[0])


@njit  # Not cached: a cache written under one module name fails to load under another.
def meet(stored: Any, probing: Any, part: int, heads: Array, spare: int) -> Any:
    """Return the four quarters of each pattern with key 0 and a light tail, in one part.

    A side is its inner quarters, where each part of them begins, and its outer ones, by the cut.
    """
    (inner, begins, outer), mask, slots = stored, len(stored[1]) - 2, len(heads) - 1
    wanted = (outer[KEY] ^ part) & mask
    table = np.empty((1 + (begins[wanted + 1] - begins[wanted]).sum(), 6), np.int64)
    size, hits = 0, []
    for a in range(outer.shape[1] - 1, -1, -1):  # so that END rises along each chain
        for b in range(np.uint64(begins[wanted[a]]), np.uint64(begins[wanted[a] + 1])):
            if inner[END, b] >= outer[START, a]:
                break
            key, size = outer[KEY, a] ^ inner[KEY, b], size + 1
            row, slot = table[size], key >> 32 & slots
            row[0], row[1], row[2] = key, outer[TAIL, a] ^ inner[TAIL, b], outer[END, a]
            row[3], row[4], row[5], heads[slot] = heads[slot], b, a, size
    inner, begins, outer = probing
    for c in range(outer.shape[1]):
        run, key, start = (outer[KEY, c] ^ part) & mask, outer[KEY, c], outer[START, c]
        for d in range(np.uint64(begins[run]), np.uint64(begins[run + 1])):
            if inner[END, d] >= start:
                break
            i = np.uint64(heads[np.uint64((key ^ inner[KEY, d]) >> 32 & slots)])
            while i and table[i, 2] + outer[END, c] < 0:
                tail = table[i, 1] ^ outer[TAIL, c] ^ inner[TAIL, d]
                light = popcount((tail | tail >> 1) & 0x1555555555555555) <= spare
                if light & (table[i, 0] == key ^ inner[KEY, d]):
                    hits.append((table[i, 4], table[i, 5], np.int64(d), c))
                i = np.uint64(table[i, 3])
    for key in table[1 : size + 1, 0]:
        heads[key >> 32 & slots] = 0
    return hits


def patterns(low: list[int], images: Array, spare: int, linear: bool) -> Iterator[list[int]]:
    """Yield each pattern with letter i at low[i] or later, key 0 and a tail of weight <= spare."""
    window = images.shape[1] // 3
    left, right, cut = best_cut(low, window)
    ranges = [np.arange(3 * x, 3 * window, dtype=np.int16) for x in low]
    ranges[0] = ranges[0][:: 3 if linear else 1]  # scaling by F_4 can make the first letter X
    if cut and left > LONG:  # Left halves that end late are many, so cut those patterns elsewhere.

        def later(x: int) -> list[int]:
            return low[: cut - 1] + [max(first, x + i) for i, first in enumerate(low[cut - 1 :])]

        sizes = {x: counts(low[:cut], x)[-1] for x in range(window, low[cut - 1], -2)}
        end = min(sizes, key=lambda x: sizes[x] + sum(best_cut(later(x), window)[:2]))
        left, ranges[:cut] = sizes[end], [r[r < 3 * end] for r in ranges[:cut]]
        if later(end)[-1] < window:
            yield from patterns(later(end), images, spare, linear)
    halves = []
    for size, half, sign in (left, ranges[:cut], 1), (right, ranges[cut:][::-1], -1):
        firsts, limit = [r[0] // 3 for r in half], half[0][-1] // 3 + 1 if half else 0
        inners = [counts(sorted(firsts[:i]), limit)[-1] for i in range(max(len(half), 1))]
        split = max(i for i, count in enumerate(inners) if count <= MOST_INNER)
        halves.append((size, inners[split], sign, half[:split], half[split:]))
    (size, few, *_), (_, many, *_) = halves = sorted(halves, key=lambda half: half[:3])
    # A part of the smaller list should fit in the cache, but runs of inner quarters should be long.
    parts = 2 ** int(np.log2(max(min(size / PART, few / 8, many / 64), size / 2**20, 1)))
    spellings, sides = [], []
    for *_, sign, inside, outside in halves:
        a, inner = quarter(inside, images, sign, parts)
        b, outer = quarter(outside, images, sign, 1)
        spellings += [a, b]
        sides.append((inner, np.searchsorted(inner[KEY] % parts, np.arange(parts + 1)), outer))
    heads = np.zeros(2 ** int(np.log2(SLOTS * size / parts)), np.int32)
    for part in range(parts):
        for hit in meet(sides[0], sides[1], part, heads, spare):
            yield [x for letters, i in zip(spellings, hit, strict=True) for x in letters[i]]


def light_words(rows: list[int], n: int, w: int, linear: bool) -> Iterator[int]:
    """Yield words that commute with independent rows: every late one of weight w or less."""
    low = earliest(n, w)
    columns = [  # each bit of a word, with its syndrome written above it
        sum((row >> (bit ^ 1) & 1) << i for i, row in enumerate(rows)) << 2 * n | 1 << bit
        for bit in range(2 * n)
    ]
    basis: list[int] = []
    for column in reversed(columns):
        if not (rest := remainder(column, basis)) >> 2 * n:
            break
        basis.append(rest)
    window = min(range(n - len(basis) // 2, n + 1), key=lambda x: steps(n, len(rows), w, x))
    if steps(n, len(rows), w, window) > MOST_STEPS:
        raise ValueError(f"a search to weight {w} would take days")
    solved = [remainder(column, basis[: 2 * (n - window)]) for column in columns[: 2 * window]]
    letters = [v for x, z in zip(solved[::2], solved[1::2], strict=True) for v in (x, z, x ^ z)]
    masks = [random.Random(i).getrandbits(len(rows)) << 2 * n for i in range(63)]
    keys = [sum((v & mask).bit_count() % 2 << i for i, mask in enumerate(masks)) for v in letters]
    images = np.array([keys, [v % 4**n >> 2 * max(window, n - 31) for v in letters]], np.int64)
    for count in range(1, sum(x < window for x in low) + 1):
        for pattern in patterns(low[:count], images, w - count, linear):
            word = reduce(xor, (letters[letter] for letter in pattern))
            if word < 4**n and ((word | word >> 1) & 4**n // 3).bit_count() <= w:
                yield word


def check(rows: list[int], n: int, distance: int) -> tuple[bool, str]:
    """Say whether no logical operator is lighter than `distance`, and give the verdict in words."""
    xs, basis, pure = 4**n // 3, list[int](), True
    for i, a in enumerate(rows):
        for j, b in enumerate(rows[:i]):
            if ((a & b >> 1 ^ a >> 1 & b) & xs).bit_count() % 2:
                raise ValueError(f"rows {j + 1} and {i + 1} do not commute")
        basis += filter(None, [remainder(a, basis)])

    def turned(word: int, shift: int) -> int:
        return (word << 2 * n | word) >> 2 * shift & (1 << 2 * n) - 1

    def spans(words: Iterable[int]) -> bool:
        return not any(remainder(word, basis) for word in words)

    period = next(q for q in range(1, n + 1) if spans(turned(a, q) for a in basis))
    linear = spans(a >> 1 & xs | ((a ^ a >> 1) & xs) << 1 for a in basis)
    name = f"[[{n},{n - len(basis)}]], period {period}"
    for w in reversed(range(min(distance - 1, n), 0, -3)):  # cheap searches first
        for shift in range(period):
            for found in light_words([turned(a, shift) for a in basis], n, w, linear):
                word, pure = turned(found, n - shift), False
                if remainder(word, basis) or len(basis) == n:
                    text = "".join("IXZY"[word >> 2 * x & 3] for x in range(n))
                    return False, f"{name}: a logical has weight {n - text.count('I')}\n{text}"
    return True, f"{name}: distance >= {distance} is proved, {'pure' if pure else 'impure'}"


def main(arguments: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(description=__doc__.split("\n\nWhy")[0])
    parser.add_argument("code", metavar="CODE.txt")
    parser.add_argument("distance", metavar="D", type=int)
    options = parser.parse_args(arguments)
    try:
        proved, verdict = check(*read(options.code), options.distance)
    except (OSError, ValueError, MemoryError) as error:
        parser.error(f"{options.code}: {error}")
    print(verdict)
    return 0 if proved else 1


if __name__ == "__main__":
    sys.exit(main())
