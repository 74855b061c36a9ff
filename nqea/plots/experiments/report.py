"""An experiment or a tune as one HTML file that works offline."""

from nqea.experiments.judge import words
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.tuning.answer import Tuning
from nqea.plots.experiments.views import TUNING_VIEWS, views_of
from nqea.plots.html import offline_page


def experiment_page(results: ResultTables) -> str:
    figures = {view.title: view.draw(results) for view in views_of(results).values()}
    verdict = results.verdict
    notes = [verdict.method, *words.caveats(results), words.table_key(results)]
    return offline_page(
        "An experiment in NQEA Lab",
        [verdict.sentence, words.scope(results), " ".join(filter(None, notes))],
        [figures],
        tables={"Summary": words.summary_table(results)},
    )


def tuning_page(tuning: Tuning) -> str:
    figures = {view.title: view.draw(tuning) for view in TUNING_VIEWS.values()}
    return offline_page("A tune in NQEA Lab", [tuning.sentence, *tuning.notes], [figures])
