"""Table II, steps 7 to 15."""

from nqea.kernels.crossover import crossover
from nqea.kernels.jit import kernel, plain_or_kernel
from nqea.kernels.knapsack import Bits, Knapsack, copy_array, copy_knapsack, move_to
from nqea.kernels.problem import Problem
from nqea.kernels.random import uniform
from nqea.kernels.repair import repair
from nqea.kernels.trial_log import note
from nqea.solver import qubits
from nqea.solver.qubits import Angles
from nqea.solver.recorder import Recorder, record
from nqea.solver.state import Rules, Search, Source


@kernel
def begin(problem: Problem, search: Search, rules: Rules, recorder: Recorder) -> None:
    """Step 7: observe p, unless the search has begun."""
    if search.tried[Source.OBSERVATION.value]:
        return
    sample(problem, search, rules, search.angles)
    search.current_profit[0] = search.candidate.profit[0]
    search.iteration[0] = -1  # a trial counts toward the iteration after those that are done
    consider(search, search.candidate, Source.OBSERVATION.value)
    search.iteration[0] = 0
    record(search, rules, recorder)


@kernel
def advance(
    problem: Problem, search: Search, rules: Rules, recorder: Recorder, iterations: int
) -> None:
    """Step 8: iterate, but not past a stopping rule."""
    begin(problem, search, rules, recorder)
    for _ in range(iterations):
        if reached_target(search, rules) or has_settled(search, rules):
            return
        iterate(problem, search, rules)
        record(search, rules, recorder)


@kernel
def iterate(problem: Problem, search: Search, rules: Rules) -> None:
    search.kept_profit[0] = search.kept_profit[1] = -1
    for _ in range(rules.trials):
        neighbour_trial(problem, search, rules, search.best.chosen)
    learn(problem, search, rules)
    end_iteration(search, rules, search.best.chosen)


@kernel
def neighbour_trial(problem: Problem, search: Search, rules: Rules, aim: Bits) -> bool:
    """Step 9 or 10: observe a neighbour of p. Returns whether that was crossed with the best.

    NO2 moves toward ``aim``, which in the paper is the best solution.
    """
    if uniform(search.random) < rules.no1_share:
        operator, crossed = Source.NO1.value, Source.NO1_CROSSOVER.value
        qubits.no1(search.angles, search.neighbour, search.random)
    else:
        operator, crossed = Source.NO2.value, Source.NO2_CROSSOVER.value
        qubits.no2(search.angles, aim, search.neighbour, search.random)
    sample(problem, search, rules, search.neighbour)

    profit, to_beat = search.candidate.profit[0], search.best.profit[0]
    crosses = rules.cross_always or (rules.cross_new_best and profit > to_beat)
    if crosses:
        copy_knapsack(search.best, search.child)
        crossover(problem, search.child, search.candidate.chosen, search.random)
        make_feasible(problem, search.child, rules)
    consider(search, search.candidate, operator)
    if crosses:
        consider(search, search.child, crossed)

    if profit > (search.kept_profit[operator] if rules.keep_best_of_iteration else to_beat):
        search.kept_profit[operator] = profit
        copy_array(search.neighbour, search.kept_angles[operator])
    return crosses


@kernel
def learn(problem: Problem, search: Search, rules: Rules) -> None:
    """Step 11: observe p, and apply NO3 before that solution can replace the best."""
    sample(problem, search, rules, search.angles)
    observed, best = search.candidate, search.best
    search.current_profit[0] = observed.profit[0]
    best_lead = best.profit[0] - observed.profit[0]
    if rules.learns:
        qubits.no3(search.angles, observed.chosen, best.chosen, best_lead, rules.learning_rate)
    consider(search, observed, Source.OBSERVATION.value)


@plain_or_kernel
def end_iteration(search: Search, rules: Rules, aim: Bits) -> None:
    """Steps 12 to 14."""
    if rules.reinforce:
        kept = search.kept_angles
        qubits.reinforce(search.angles, aim, kept[0], kept[1], rules.kept_within)
    search.settled[0] = qubits.count_settled(search.angles)
    search.iteration[0] += 1


@kernel
def sample(problem: Problem, search: Search, rules: Rules, angles: Angles) -> None:
    """Observation with repair. The candidate is valued from its difference to the best."""
    qubits.observe(angles, search.bits, search.random)
    copy_knapsack(search.best, search.candidate)
    move_to(problem, search.candidate, search.bits, 0, angles.size)
    make_feasible(problem, search.candidate, rules)


@kernel
def make_feasible(problem: Problem, sack: Knapsack, rules: Rules) -> None:
    worth = sack.marginal_profit if rules.marginal_repair else problem.own_profit
    repair(problem, sack, worth, rules.refill)


@kernel
def consider(search: Search, sack: Knapsack, source: int) -> None:
    """Count one evaluation, and keep the solution if it beats the best."""
    search.tried[source] += 1
    if search.log.rows.size:
        evaluation = 0
        for each in range(search.tried.size):
            evaluation += search.tried[each]
        note(search.log, search.iteration[0] + 1, evaluation, source, sack, search.best)
    gain = sack.profit[0] - search.best.profit[0]
    if gain > 0:
        search.improved[source] += 1
        search.gained[source] += gain
        search.gained_at[0] = search.iteration[0] + 1
        copy_knapsack(sack, search.best)


@plain_or_kernel
def has_settled(search: Search, rules: Rules) -> bool:
    """Step 15: more than 98 % of the qubits have settled."""
    return rules.stop_when_settled and 50 * search.settled[0] > 49 * search.angles.size


@plain_or_kernel
def restart_is_due(stalled: int, rules: Rules) -> bool:
    """A learning rate of 0 freezes the qubits altogether. Switching learning off keeps restarts."""
    return stalled >= rules.patience and (rules.learning_rate > 0 or not rules.learns)


@plain_or_kernel
def reached_target(search: Search, rules: Rules) -> bool:
    return search.best.profit[0] >= rules.target
