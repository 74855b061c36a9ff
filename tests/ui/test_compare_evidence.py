"""The Compare page's guard against looking again, its budgets and its remedies."""

from urllib.parse import parse_qs, urlencode

import pytest

import nqea
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.pool import Pool
from nqea.experiments.files import experiment_as_json, experiment_from_json
from nqea.experiments.judge import words
from nqea.ui.compare import link
from nqea.ui.compare.comparison import BY_ITERATIONS, BY_TIME, _quick_seeds
from nqea.ui.compare.workspace import SWEEP, CompareWorkspace
from tests.waiting import wait_until

INSTANCE = nqea.from_recipe("table-v-100")


@pytest.fixture
def space():
    space = CompareWorkspace()
    space.iterations, space.comparison.seeds = 2, 12
    return space


def run(space):
    comparison = space.comparison
    comparison.start(space.plan([INSTANCE]), Pool().client(), lambda: True)
    wait_until(lambda: not comparison.job.running)
    return comparison.results()


def judged(space, seeds=None):
    """Run the plan and read its verdict, as the page does."""
    comparison = space.comparison
    comparison.seeds = seeds or comparison.seeds
    plan = space.plan([INSTANCE])
    foretold, results = comparison.looks_at(plan).number(plan), run(space)
    assert results.look == foretold
    comparison.count_look(tested=bool(results.verdict.method))
    return results


def reloaded(space):
    query = link.query_of(space, INSTANCE, space.plan([INSTANCE]))
    return link.design_from(parse_qs(urlencode(query, doseq=True)))


def reopened(space):
    opened, saved = CompareWorkspace(), experiment_as_json(space.comparison.experiment)
    opened.open(experiment_from_json(saved, "saved.json", 1000))
    return opened


def test_each_verdict_on_more_seeds_is_a_further_look_until_the_runs_are_new(space):
    assert [judged(space, seeds).look for seeds in (2, 6, 8, 6, 9)] == [1, 1, 2, 1, 3]
    space.iterations = 3
    assert judged(space).look == 1
    space.iterations = 2
    assert judged(space, 10).look == 4


def test_removed_configurations_still_count_and_so_do_edited_ones(space):
    judged(space)
    for _ in range(4):
        space.comparison.draft.remove()
    method = judged(space).verdict.method
    assert "at the 0.5 % level, with Holm's correction for 15 pairs" in method
    space.comparison.draft.set_option("trials", 3)
    assert "at the 0.17 % level, with Holm's correction for 21" in judged(space).verdict.method


def test_a_removed_configuration_leaves_the_results_but_not_the_correction(space):
    before, name = judged(space), space.comparison.draft.selected.name
    space.comparison.remove()
    for after in (space.comparison.results(), judged(reloaded(space)), judged(reopened(space))):
        assert set(after.summary.index) == set(before.summary.index) - {name}
        assert "at the 5 % level, with Holm's correction for 15 pairs" in after.verdict.method
    space.comparison.reset_draft()
    assert judged(space).verdict == before.verdict
    assert all(a is b for a, b in zip(judged(space).outcomes, before.outcomes, strict=True))


def test_opening_an_experiment_asks_before_it_replaces_runs_or_files(space):
    def offer():
        space.offer("it", saved.design.instances, lambda: space.open(saved))
        return space.offered and space.offered[0]

    run(space)
    saved, mine = reopened(space).comparison.experiment, nqea.generate(9)
    assert offer() is None
    space.show_custom({"a": {}}, 1)
    space.instances.use_files([mine])
    run(space)
    assert "custom experiment with its runs and your set of 1 instance" in offer()
    space.answer(False)
    assert (space.instances.files, space.comparison.experiment.done) == ((mine,), 1)
    offer()
    space.answer(True)
    assert space.comparison.experiment is saved


@pytest.mark.parametrize("again", [reloaded, reopened])
def test_a_reload_or_a_file_keeps_the_looks(space, again):
    judged(space, 11)
    space.comparison.draft.remove()
    before = judged(space).verdict
    assert judged(again(space)).verdict == before
    later = judged(again(space), 14)
    assert (later.look, later.compared) == (3, 6)


def test_a_cancelled_verdict_is_exploratory_and_costs_the_whole_one_nothing(space):
    comparison = space.comparison
    comparison.seeds = 20
    run(space)
    whole = comparison.experiment
    first = {task.key: outcome for task, outcome in whole.finished()[:90]}
    comparison.experiment = Experiment(whole.design, first)
    comparison.experiment.looks = whole.looks
    stopped = comparison.results().verdict
    assert stopped.sentence.startswith("Exploratory")
    assert "over 15 seeds, at the 0.5 % level" in stopped.method
    comparison.count_look(tested=True)
    ended = judged(space).verdict
    assert "Exploratory" not in ended.sentence
    assert "over 20 seeds, at the 5 % level" in ended.method


@pytest.mark.parametrize(
    "listed",
    [
        {"default": {"preset": "faithful"}, "seeded": {"preset": "elite", "seed": 7}},
        {"a": {"iterations": 30, "trials": 3}, "b": {"iterations": 0}, "c": {"iterations": 45}},
        {"a": {"preset": "faithful", "iterations": 50}, "b": {"algorithm": "qea", "iterations": 9}},
    ],
)
def test_configurations_from_another_page_run_as_solve_runs_them(space, listed):
    space.comparison.unit = BY_TIME
    space.show_as_solved(listed, 2)
    for shown in (space, reloaded(space)):
        for row in run(shown).runs.itertuples():
            result = nqea.solve(INSTANCE, **listed[row.configuration] | {"seed": row.seed})
            assert (row.profit, row.evaluations) == (result.profit, result.evaluations)


def test_the_page_opens_on_the_runs_of_run_and_released_links_keep_their_budget():
    space = CompareWorkspace()
    for space.kind in ("Fig. 3", SWEEP):
        assert words.budget(space.plan([INSTANCE])) == "1,000 iterations a run"
    for query in ("experiment=fig3&preset=faithful", "preset=faithful&iterations=1000"):
        plan = link.design_from(parse_qs(query)).plan([INSTANCE])
        assert words.budget(plan) == "21,001 evaluations a run (1,909 iterations)"
    space.kind = "Rivals"
    assert words.budget(space.plan([INSTANCE])) == "21,001 evaluations a run"
    space.comparison.unit = BY_ITERATIONS
    assert words.budget(space.plan([INSTANCE])) == "1,000 iterations a run"


def test_unequal_work_is_read_from_the_runs(space):
    space.show_custom({"a": {"preset": "faithful"}, "b": {"algorithm": "genetic"}}, 2)
    space.iterations = 20
    assert words.caveats(run(space)) == []
    space.comparison.unit = BY_ITERATIONS
    results = run(space)
    most = results.runs.query("configuration == 'a'")["evaluations"].max()
    said = f"“a” made up to {most} evaluations a run, and “b” up to 421."
    assert said in words.caveats(results)[0]


@pytest.mark.parametrize("kind", ["Fig. 3", SWEEP])
def test_each_remedy_changes_the_plan_as_it_says(kind):
    def remedied(remedy):
        space = CompareWorkspace()
        space.kind, space.iterations, space.comparison.seeds = kind, 2, 1
        win = run(space).greedy_win
        space.remedy(win.best, [{}, *dict(win.remedies).values()][remedy])
        return space.plan([INSTANCE]).run_options[-1]

    longer, started, elite, hybrid = map(remedied, range(4))
    assert (longer["iterations"], started["iterations"], started["start"]) == (8, 2, "marginal")
    assert elite["elite_size"] and hybrid["local_search"]


def test_a_rival_with_iterations_of_its_own_is_costed_described_and_reopened_with_them(space):
    space.show_custom({"P": {"algorithm": "pbil", "iterations": 10**8}}, 3)
    assert _quick_seeds(space.plan([INSTANCE])) == 0

    space.show_as_solved({"N": {"iterations": 5}, "P": {"algorithm": "pbil", "iterations": 7}}, 3)
    results = run(space)
    assert results.design.lengths == (5, 7)
    assert not words._common_length(results.design)
    opened = CompareWorkspace()
    opened.open(experiment_from_json(experiment_as_json(space.comparison.experiment), "f", 9))
    assert opened.comparison.shows(opened.plan([INSTANCE]))
