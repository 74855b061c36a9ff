"""Guided experiments: predict, run, explain."""

import textwrap

import numpy as np
import pandas as pd

from nqea.plots import style
from nqea.plots.captions import captioned, of_results, of_table
from nqea.plots.experiments import look
from nqea.plots.learn.blocks import Block, button, by, chart, choice, group, later, lesson, text
from nqea.plots.run.over_seeds import seeds_of
from nqea.plots.run.reach import reach
from nqea.teaching.lessons import LESSONS, REACH_SEEDS, SEEDS, Lesson
from nqea.words import percent

PARTS = len(LESSONS)
_LESSONS = list(LESSONS.values())


def outline() -> Block:
    unrun: Block = {f"ran {number}": 0 for number in range(PARTS)}
    return lesson(
        "Predict, run, explain",
        [
            "You have seen every part. Which of them matter? One run can be luck, so each "
            f"experiment runs every setting with {SEEDS} *seeds*, or sets of random numbers.",
            "A run's *gap* is how far its profit ends below the optimum. A gap of 0 is the best, "
            "and stands at the top of each chart.",
            "Make your prediction, then run the experiment.",
        ],
        choice("experiment", "Experiment", LESSONS) | {"look": "tabs"},
        by("experiment", {number: _question(number) for number in range(PARTS)}),
        note=f"A small dot is one run, and a large dot is the mean of {SEEDS}. Each run has 100 "
        "items and up to 1000 iterations.",
        experiment=0,
        **unrun,
    )


def _question(number: int) -> Block:
    asked, guess, ran = _LESSONS[number], f"guess {number}", f"ran {number}"
    run = {0: button("Run it", "primary", set={ran: 1}, needs=guess), 1: button("Run it")}
    axes = group(chart("lesson", _outcome(asked, None)), look="pair wide-left")
    return group(
        text(asked.question),
        group(choice(guess, "Your prediction", asked.predictions, ran), by(ran, run), look="row"),
        by(ran, {0: axes, 1: later("Experiments", "experiment")}),
    )


def part(number: int) -> Block:
    asked = _LESSONS[number]
    runs = asked.runs(SEEDS)
    answer = asked.predictions[asked.answer]
    answer = answer[0].lower() + answer[1:]
    right, wrong = (
        f"As you predicted: {answer}.",
        f"Not as you predicted. The answer is “{answer}”.",
    )
    verdicts = {
        guess: text(f"**{right if guess == asked.answer else wrong}** {asked.explanation}")
        for guess in range(len(asked.predictions))
    }
    onward = [
        button("Watch it on Run", open={"page": "run", "experiment": number}),
        button("Study it on Compare", open={"page": "compare", "experiment": number}),
    ]
    if number + 1 < PARTS:
        onward.insert(0, button("Next experiment", "primary", set={"experiment": number + 1}))
    watched = text(asked.watched()[1], "note") | {"online": True}
    words = group(by(f"guess {number}", verdicts), group(*onward, look="row"), watched)
    shown = group(chart("lesson", _outcome(asked, runs)), words, look="pair wide-left")
    return group(shown, text(asked.conclusion(runs), "conclusion"), *_why(asked))


def _why(asked: Lesson) -> list[Block]:
    if not asked.reached:
        return []
    runs = asked.reach()
    caption = of_results([run for seeds in runs.values() for run in seeds])
    figure = reach(seeds_of(runs), [style.GREEDY], height=400)
    drawn = chart("lesson-reach", captioned(figure, "The trials' reach", caption))
    about = (
        "A line shows how many items from the best knapsack an operator's trials land: the median "
        f"of {REACH_SEEDS} seeds, with their middle half as a band."
    )
    words = group(text(f"**What the trials did.** {asked.seen}"), text(about, "note"))
    return [group(drawn, words, look="pair wide-left")]


def _outcome(asked: Lesson, runs: pd.DataFrame | None) -> style.Figure:
    """A small dot for each run, and a large one for each mean. With no runs, only the axes."""
    traces, alt = ([{}], "Nothing has been run yet.") if runs is None else _series(asked, runs)
    labels = [
        "<br>".join(textwrap.wrap(name, 14, break_long_words=False)) for name in asked.settings
    ]
    ticks = {"tickvals": list(range(len(labels))), "ticktext": labels, "tickangle": 0}
    widest = 10 if runs is None else runs["gap_percent"].max()
    gaps = look.gap_ticks() | {"range": [style.stretched(widest) + 0.2, -0.3]}
    figure = style.figure(
        traces,
        style.axis(asked.varied, range=[-0.5, len(labels) - 0.5], showgrid=False, **ticks),
        style.axis("Gap to the optimum", **gaps),
        alt=alt,
        height=320,
        showlegend=len(asked.series) > 1,
        uirevision=alt,
    )
    return captioned(figure, asked.varied, "" if runs is None else of_table(runs))


def _series(asked: Lesson, runs: pd.DataFrame) -> tuple[list[look.Part], str]:
    settings, count = list(asked.settings), len(asked.series)
    best = runs.groupby(["setting", "series"])["gap_percent"].mean().groupby("setting").min()
    traces: list[look.Part] = []
    said = ["Mean gaps."]
    for at, (name, colour) in enumerate(zip(asked.series, style.SERIES[::2], strict=False)):
        own = runs[runs["series"] == name]
        shift = (at - (count - 1) / 2) * (0.2 if asked.ordered else 0.4)
        scatter = np.random.default_rng(at).uniform(-0.07, 0.07, len(own))
        means = own.groupby("setting")["gap_percent"].mean()[settings]
        dots: look.Part = {
            "mode": "markers",
            "x": own["setting"].map(settings.index).to_numpy() + shift + scatter,
            "y": style.stretched(own["gap_percent"].to_numpy()),
            "marker": {"color": style.translucent(colour, 0.3), "size": 5},
            "showlegend": False,
            "hoverinfo": "skip",
        }
        line: look.Part = {
            "mode": "lines+markers+text" if asked.ordered else "markers+text",
            "name": name,
            "x": np.arange(len(settings)) + shift,
            "y": style.stretched(means.to_numpy()),
            "text": [f"<b>{percent(mean)}</b>" for mean in means],
            "textposition": [
                "top center" if means[setting] <= best[setting] else "bottom center"
                for setting in settings
            ],
            "textfont": {"size": 12},
            "cliponaxis": False,
            "line": {"color": colour, "width": 2.5},
            "marker": {"color": colour, "size": 11},
            "hovertemplate": "%{fullData.name}: mean gap %{text}<extra></extra>",
        }
        traces += [dots | {"legendgroup": name}, line | {"legendgroup": name}]
        said.append(f"{name}: {', '.join(f'{s} {percent(gap)}' for s, gap in means.items())}.")
    return traces, " ".join(said)
