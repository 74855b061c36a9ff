"""A saved experiment beside the same runs made again."""

from collections import Counter
from collections.abc import Generator, Iterator
from typing import Any

from nqea import threads
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.outcome import RunOutcome, perform
from nqea.experiments.execute.pool import Client
from nqea.experiments.files import experiment_from_data
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import Task
from nqea.experiments.plan.snippets import with_preset
from nqea.experiments.plan.spelling import spell_configuration, spell_sweep
from nqea.experiments.verify.claims import TIMED, Differs, Unchecked, check_names, same
from nqea.running.start import AnyRun, open_run

_FEW = 5  # so few instances give no verdict as a set, so each gets its own
_UNTIMED = [0, 1, 3]  # of a curve's columns


class SavedExperiment:
    def __init__(self, data: dict[str, Any]) -> None:
        self._saved = saved = experiment_from_data(data)
        self._design = design = saved.design
        self._finished, self._counted = saved.finished(), data.get("finished")
        self._profits = Counter(run["profit"] for run in data["runs"])
        untimed = [options["time_limit"] is None for options in design.run_options]
        self._repeatable = [
            (task, outcome) for task, outcome in self._finished if untimed[task.cell]
        ]
        self.instances, self.recipes = design.instances, data.get("recipes", ())
        words = [spell_configuration(with_preset(each)) for each in design.configurations]
        words += [f"sweep {spell_sweep(*axis)}" for axis in design.sweep.items()]
        if not all(cell.has_own_limit for cell in design.cells):
            words.append(f"budget of {design.iterations:,} iterations")
        self.settings, self.seeds = "; ".join(words), f"{min(design.seeds)} to {max(design.seeds)}"
        self.result, self.keys = self._verdicts(), set(saved.outcomes)

    def runs(self) -> Iterator[tuple[AnyRun, int]]:
        iterations = Counter[Task]()
        for task, outcome in self._repeatable:
            early = outcome.stop_reason in ("settled", "target")
            length = outcome.iterations if early else self._design.lengths[task.cell]
            iterations[task._replace(key="", seed=0)] += int(length or 0)
        for task, count in iterations.items():
            instance, algorithm, options, seed = self._arguments(task)
            budget = options.pop("budget", None)
            yield open_run(instance, algorithm, seed, budget, options, recording=False), count

    def repeat(self, client: Client) -> Generator[float, None, None]:
        design, count = self._design, len(self._finished)
        check_names(design.configurations)
        if design.seeds != tuple(range(len(design.seeds))):  # as the app and the command count
            raise Differs("Its seeds do not count up from 0, so some were left out.")
        if self._counted not in (None, count):
            raise Differs(f"It was saved with {self._counted} runs, and now has {count}.")
        if self._profits - Counter(outcome.profit for _, outcome in self._finished):
            raise Differs("It lists a run twice, and the two do not agree.")
        again = [client.submit(perform, *self._arguments(t), CODE) for t, _ in self._repeatable]
        try:
            for done, (task, outcome) in enumerate(self._repeatable):
                yield done / len(again)
                for _ in threads.awaited(again[done]):
                    yield done / len(again)
                self._compare(task, outcome, again[done].result())
        finally:
            for future in again:
                future.cancel()
        if len(again) < count:
            raise Unchecked(f"{TIMED} That holds for {count - len(again):,} of its {count:,} runs.")
        if count < design.size and not self._counted:  # older files do not count their runs
            raise Unchecked("Some of its runs were never made, or were taken out.")

    def _arguments(self, task: Task) -> tuple[Any, ...]:
        design = self._design
        algorithm, options = design.cells[task.cell].algorithm, design.run_options[task.cell]
        return design.instances[task.instance], algorithm, dict(options), task.seed

    def _compare(self, task: Task, old: RunOutcome, new: RunOutcome) -> None:
        design = self._design
        run = f"“{design.cells[task.cell].name}” with seed {task.seed}"
        run += f" on {design.instance_names[task.instance]}" * (len(design.instances) > 1)
        for name in ("profit", "weight", "iterations", "evaluations", "stop_reason"):
            same(f"For {run}, “{name}”", getattr(old, name), getattr(new, name))
        same(f"For {run}, the curve", old.curve[:, _UNTIMED], new.curve[:, _UNTIMED])

    def _verdicts(self) -> str:
        design, done = self._design, len(self._finished)
        sentences = [f"Stopped after {done:,} of {design.size:,} runs."] * (done < design.size)
        several = 1 < len(design.instances) <= _FEW
        for only in range(len(design.instances)) if several else [None]:
            if only is not None:
                sentences.append(f"{design.instances[only].recipe or design.instance_names[only]}:")
            sentences.append(ResultTables(self._saved, only=only).verdict.sentence)
        return " ".join(sentences)
