"""Pairs the items of two lists, in order, by how alike their words are."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

# Places in the old list and the new. In a `Pair`, None stands on the side that lacks the item.
Match = tuple[int, int]
Pair = tuple[int | None, int | None]
Candidate = tuple[int, int, float]  # A possible match, with its weight.

# Below this share of common words, two texts are different things and not two versions of one.
ALIKE = 0.4
# A text survives inside another if at least this many of its words, and this share of them, do.
_SURVIVING_WORDS = 5
_SURVIVING_SHARE = 0.9
# Breaks a tie in favor of a text whose case and punctuation agree too.
_EXACT_BONUS = 0.01

# With more pairs than this to compare, texts that occur once on each side are matched without a search.
_FULL_SEARCH = 2500
# A search makes about this many comparisons, but always looks this far from the diagonal.
_COMPARISONS = 250_000
_LEAST_REACH = 10


def words_of(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", text.casefold()))


def likeness(old: Sequence[str], new: Sequence[str]) -> float:
    """How alike two lists of words are, from 0 to 1.

    A text that survives whole inside a much longer one still counts as alike.
    """
    if old == new:
        return 1.0
    if not old or not new:
        return 0.0
    from rapidfuzz.distance import LCSseq

    common = LCSseq.similarity(old, new)
    share = 2 * common / (len(old) + len(new))
    survives = common >= _SURVIVING_WORDS and common / min(len(old), len(new)) >= _SURVIVING_SHARE
    return max(share, ALIKE) if survives else share


def pair_texts(old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """Pairs like with like. Where as many are left over on each side, they are paired by position."""
    old_words, new_words = ([words_of(text) for text in side] for side in (old, new))

    def score(i: int, j: int) -> float:
        alike = likeness(old_words[i], new_words[j])
        if alike < ALIKE:
            return 0
        return alike + _EXACT_BONUS if old[i] == new[j] else alike

    matches = best_matches(old, new, score)
    filled: list[Match] = []
    for olds, news, match in gaps(matches, len(old), len(new)):
        if len(olds) == len(news):
            filled += zip(olds, news, strict=True)
        filled += match
    return interleave(filled, len(old), len(new))


def best_matches(old: Sequence[str], new: Sequence[str], score: Callable[[int, int], float]) -> list[Match]:
    """The matches, in order, with the highest total score. A score of 0 forbids a match."""
    matches: list[Match] = []
    for olds, news, match in gaps(_identical(old, new), len(old), len(new)):
        matches += heaviest(_candidates(olds, news, score)) + match
    return matches


def _identical(old: Sequence[str], new: Sequence[str]) -> list[Match]:
    """Matches that need no search: the common ends, and in long lists the texts that occur once in each."""
    shorter = min(len(old), len(new))
    head = next((at for at in range(shorter) if old[at] != new[at]), shorter)
    tail = next((at for at in range(shorter - head) if old[-1 - at] != new[-1 - at]), shorter - head)
    olds, news = range(head, len(old) - tail), range(head, len(new) - tail)
    middle = []
    if len(olds) * len(news) > _FULL_SEARCH:
        was, now = once(old, olds), once(new, news)
        middle = heaviest([(i, now[text], 1.0) for text, i in was.items() if text in now])
    ends = [(len(old) - back, len(new) - back) for back in range(tail, 0, -1)]
    return [(at, at) for at in range(head)] + middle + ends


def once(texts: Sequence[str], places: range) -> dict[str, int]:
    """The place of each text that occurs only once among these places."""
    counts = Counter(texts[at] for at in places)
    return {texts[at]: at for at in places if counts[texts[at]] == 1}


def _candidates(olds: range, news: range, score: Callable[[int, int], float]) -> list[Candidate]:
    """Every pair that scores, or in very long lists those near the diagonal."""
    reach = max(_LEAST_REACH, _COMPARISONS // max(1, len(olds)))
    found = []
    for at, i in enumerate(olds):
        middle = at * len(news) // len(olds)
        for j in news[max(0, middle - reach) : middle + reach]:
            if (value := score(i, j)) > 0:
                found.append((i, j, value))
    return found


def heaviest(candidates: Sequence[Candidate]) -> list[Match]:
    """The chain of candidates that rises on both sides and weighs most."""
    # Taking the new places of one old place in falling order keeps any two of them out of one chain.
    ordered = sorted(candidates, key=lambda candidate: (candidate[0], -candidate[1]))
    place_count = max((j for _, j, _ in ordered), default=0) + 1
    chains = _BestChains(place_count)
    previous = []  # For each candidate, the one before it in its best chain.
    for index, (_, j, weight) in enumerate(ordered):
        total, last = chains.ending_before(j)
        previous.append(last)
        chains.offer(j, (total + weight, index))
    chain = []
    _, last = chains.ending_before(place_count)
    while last >= 0:
        chain.append(ordered[last][:2])
        last = previous[last]
    return chain[::-1]


class _BestChains:
    """A Fenwick tree of the best chain, as its weight and its last candidate, up to each new place."""

    _EMPTY = (0.0, -1)

    def __init__(self, place_count: int) -> None:
        self._nodes = [self._EMPTY] * (place_count + 1)

    def ending_before(self, place: int) -> tuple[float, int]:
        best = self._EMPTY
        while place:
            best = max(best, self._nodes[place])
            place &= place - 1
        return best

    def offer(self, place: int, chain: tuple[float, int]) -> None:
        """Records a chain that ends at a place."""
        node = place + 1
        while node < len(self._nodes):
            self._nodes[node] = max(self._nodes[node], chain)
            node += node & -node


def interleave(matches: Sequence[Match], old_count: int, new_count: int) -> list[Pair]:
    """Every place of both lists in reading order, with what is deleted ahead of what is inserted."""
    pairs: list[Pair] = []
    for olds, news, match in gaps(matches, old_count, new_count):
        pairs += [*((i, None) for i in olds), *((None, j) for j in news), *match]
    return pairs


def gaps(
    matches: Sequence[Match], old_count: int, new_count: int
) -> Iterator[tuple[range, range, list[Match]]]:
    """The unmatched places before each match, with that match; then those after the last, with none."""
    old_at = new_at = 0
    for i, j in matches:
        yield range(old_at, i), range(new_at, j), [(i, j)]
        old_at, new_at = i + 1, j + 1
    yield range(old_at, old_count), range(new_at, new_count), []
