"""A solve's seconds and iterations."""

import math

from engine.solvers.common.budget import Budget


def test_the_iteration_at_a_share_is_the_first_that_spends_it():
    budget = Budget(math.inf, 10_000, 0.0)
    for iteration in range(1, 10_000):
        share = math.nextafter(budget.spent(iteration), 1)
        assert budget.iteration_at(share) == iteration + 1
