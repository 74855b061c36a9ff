"""An experiment as one HTML file that works offline."""

from nqea.experiments import words
from nqea.experiments.curves import curves
from nqea.experiments.results import ResultTables
from nqea.plots.experiments.progress import attainment, convergence, telling_target
from nqea.plots.experiments.spread import final_gaps
from nqea.plots.experiments.sweep import MEASURES, heatmap
from nqea.plots.html import offline_page


def experiment_page(results: ResultTables) -> str:
    if results.design.is_grid:
        figures = {title: heatmap(results, measure) for measure, title in MEASURES.items()}
    else:
        spent = curves(results, "evaluations")
        figures = {
            "Convergence": convergence(results, spent),
            "Final gaps": final_gaps(results),
            "Convergence by time": convergence(results, curves(results, "seconds")),
            "Runs that reach a target": attainment(results, spent, telling_target(results), 420),
        }
    verdict = results.verdict
    notes = [verdict.method, *words.caveats(results), words.table_key(results)]
    return offline_page(
        "An experiment in NQEA Lab",
        [verdict.sentence, words.scope(results), " ".join(filter(None, notes))],
        [figures],
        tables={"Summary": words.summary_table(results)},
    )
