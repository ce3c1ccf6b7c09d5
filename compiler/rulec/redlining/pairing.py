"""Pairs the items of two lists, in order, by how alike their words are."""

import re
from collections.abc import Callable, Iterator, Sequence

Pair = tuple[int | None, int | None]

# Below this share of common words, two texts are different things and not two versions of one.
ALIKE = 0.4
_COMPARISONS = 250_000


def words_of(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", text.casefold()))


def likeness(old: Sequence[str], new: Sequence[str]) -> float:
    """From 0 to 1. A text that survives whole inside a much longer one still counts as alike."""
    if old == new:
        return 1.0
    if not old or not new:
        return 0.0
    from rapidfuzz.distance import LCSseq

    common = LCSseq.similarity(old, new)
    contained = common / min(len(old), len(new)) if common >= 5 else 0
    return max(2 * common / (len(old) + len(new)), ALIKE if contained >= 0.9 else 0)


def pair_texts(old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """Pairs like with like. Where as many are left over on each side, they are paired by position."""
    old_words, new_words = ([words_of(text) for text in side] for side in (old, new))

    def score(i: int, j: int) -> float:
        alike = likeness(old_words[i], new_words[j])
        return alike + (old[i] == new[j]) / 100 if alike >= ALIKE else 0

    matches = best_matches(old, new, score)
    filled: list[tuple[int, int]] = []
    for olds, news, match in _gaps(matches, len(old), len(new)):
        if len(olds) == len(news):
            filled += zip(olds, news, strict=True)
        filled += match
    return interleave(filled, len(old), len(new))


def best_matches(
    old: Sequence[str], new: Sequence[str], score: Callable[[int, int], float]
) -> list[tuple[int, int]]:
    """The matches, in order, with the highest total score. A score of 0 forbids a match."""
    matches: list[tuple[int, int]] = []
    for olds, news, match in _gaps(_identical(old, new), len(old), len(new)):
        matches += heaviest(_candidates(olds, news, score)) + match
    return matches


def _identical(old: Sequence[str], new: Sequence[str]) -> list[tuple[int, int]]:
    """Matches that need no search: the common ends, and in long lists the texts that occur once in each."""
    shorter = min(len(old), len(new))
    head = next((at for at in range(shorter) if old[at] != new[at]), shorter)
    tail = next((at for at in range(shorter - head) if old[-1 - at] != new[-1 - at]), shorter - head)
    olds, news = range(head, len(old) - tail), range(head, len(new) - tail)
    middle = []
    if len(olds) * len(news) > 2500:
        was, now = _once(old, olds), _once(new, news)
        middle = heaviest([(i, now[text], 1.0) for text, i in was.items() if text in now])
    ends = [(len(old) - back, len(new) - back) for back in range(tail, 0, -1)]
    return [(at, at) for at in range(head)] + middle + ends


def _once(texts: Sequence[str], places: range) -> dict[str, int]:
    found: dict[str, int] = {}
    for at in places:
        found[texts[at]] = -1 if texts[at] in found else at
    return {text: at for text, at in found.items() if at >= 0}


def _candidates(olds: range, news: range, score: Callable[[int, int], float]) -> list[tuple[int, int, float]]:
    """Every pair that scores, or in very long lists those near the diagonal."""
    reach = max(10, _COMPARISONS // max(1, len(olds)))
    found = []
    for at, i in enumerate(olds):
        middle = at * len(news) // len(olds)
        for j in news[max(0, middle - reach) : middle + reach]:
            if (value := score(i, j)) > 0:
                found.append((i, j, value))
    return found


def heaviest(candidates: Sequence[tuple[int, int, float]]) -> list[tuple[int, int]]:
    """The chain of (old place, new place, weight) that rises on both sides and weighs most."""
    ordered = sorted(candidates, key=lambda each: (each[0], -each[1]))
    # A Fenwick tree of the best (weight, last link) among chains that end at or before each new place.
    best = [(0.0, -1)] * (max((j for _, j, _ in ordered), default=0) + 2)

    def best_before(place: int) -> tuple[float, int]:
        found = (0.0, -1)
        while place:
            found, place = max(found, best[place]), place & (place - 1)
        return found

    links = []
    for index, (_, j, weight) in enumerate(ordered):
        total, link = best_before(j)
        links.append(link)
        place = j + 1
        while place < len(best):
            best[place] = max(best[place], (total + weight, index))
            place += place & -place
    chain = []
    _, link = best_before(len(best) - 1)
    while link >= 0:
        chain.append(ordered[link][:2])
        link = links[link]
    return chain[::-1]


def interleave(matches: Sequence[tuple[int, int]], old_count: int, new_count: int) -> list[Pair]:
    """Every place of both lists in reading order, with what goes before what comes."""
    pairs: list[Pair] = []
    for olds, news, match in _gaps(matches, old_count, new_count):
        pairs += [*((i, None) for i in olds), *((None, j) for j in news), *match]
    return pairs


def _gaps(
    matches: Sequence[tuple[int, int]], old_count: int, new_count: int
) -> Iterator[tuple[range, range, list[tuple[int, int]]]]:
    """The unmatched places before each match, with that match; then those after the last, with none."""
    old_at = new_at = 0
    for i, j in matches:
        yield range(old_at, i), range(new_at, j), [(i, j)]
        old_at, new_at = i + 1, j + 1
    yield range(old_at, old_count), range(new_at, new_count), []
