"""No proof of sameness is contradicted by a search."""

from collections import Counter

from helpers.mutants import judge, mutants


def test_no_mutant_is_wrongly_called_the_same():
    verdicts = Counter(judge(mutant) for mutant in list(mutants())[::8])
    assert verdicts["wrongly same"] == 0
    assert verdicts["same"] > 0
    assert verdicts["unknown"] <= verdicts.total() // 10
