"""Work goes to what pays."""

from collections import Counter

from layoutopt.solvers.methods.auto.payoffs import Payoffs


def shared(payoffs, gains, works, turns):
    spent = Counter()
    for _ in range(turns):
        choice = payoffs.due()
        payoffs.record(choice, gains[choice], works[choice], 1)
        spent[choice] += works[choice]
    return [spent[choice] / spent.total() for choice in range(len(gains))]


def test_what_pays_most_for_its_work_gets_most_and_nothing_is_dropped():
    idle, cheap, dear = shared(Payoffs("abc"), gains=[0, 1, 2], works=[10, 10, 100], turns=1000)
    assert cheap > 0.85 and min(idle, dear) > 0.01


def test_a_choice_whose_time_has_come_is_noticed():
    payoffs = Payoffs("ab")
    shared(payoffs, gains=[1, 0], works=[10, 10], turns=300)
    assert shared(payoffs, gains=[0, 1], works=[10, 10], turns=300)[1] > 0.5
