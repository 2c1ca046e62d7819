"""Limits on change: how many facilities leave home, and what that costs."""

from layoutopt.solvers.kernel.jit import Array, inner
from layoutopt.solvers.kernel.state import Rules


@inner
def slack(rules: Rules, at: Array) -> tuple[int, float]:
    """The moves and the budget that a layout leaves unspent."""
    moves, budget = rules.max_moves, rules.budget
    for i in range(len(rules.home)):
        if rules.home[i] >= 0 and at[i] != rules.home[i]:
            moves -= 1
            budget -= rules.move_cost[i]
    return moves, budget


@inner
def swap_price(rules: Rules, at: Array, i: int, j: int) -> tuple[int, float]:
    """The moves and the budget that a swap takes. Going home gives some back."""
    i_leaves = int(at[i] == rules.home[i]) - int(at[j] == rules.home[i])
    j_leaves = int(at[j] == rules.home[j]) - int(at[i] == rules.home[j])
    return i_leaves + j_leaves, i_leaves * rules.move_cost[i] + j_leaves * rules.move_cost[j]
