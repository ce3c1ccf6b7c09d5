"""Counters are read as they are written."""

from rulec.document.labels.numerals import counter, is_roman, letter_value, natural_key, roman_value


def test_each_kind_of_counter():
    assert [counter(28, first) for first in "1aAiI"] == ["28", "bb", "BB", "xxviii", "XXVIII"]


def test_a_counter_is_read_back():
    for number in range(1, 400):
        assert letter_value(counter(number, "A")) == number
        assert is_roman(counter(number, "I"))
        assert roman_value(counter(number, "i")) == number


def test_words_are_not_numerals():
    assert not any(map(is_roman, ["", "civil", "iiii", "mix"]))


def test_natural_order():
    def in_order(counters, roman=False):
        return sorted(counters.split(), key=lambda written: natural_key(written, roman=roman))

    assert in_order("10 5A 9 5") == ["5", "5A", "9", "10"]
    assert in_order("aa z b") == ["b", "z", "aa"]
    assert in_order("x ix v", roman=True) == ["v", "ix", "x"]
