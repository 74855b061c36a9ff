"""Finding the best settings: the plan, the search as it goes, and the answer."""

from functools import partial

import streamlit as st

from nqea.experiments.judge import words
from nqea.experiments.judge.curves import curves
from nqea.experiments.tuning.answer import Tuning
from nqea.experiments.tuning.effects import SETTINGS
from nqea.experiments.tuning.tuner import FEWEST_TO_HOLD_OUT, Tuner
from nqea.plots.experiments import effects
from nqea.plots.experiments.progress import convergence
from nqea.plots.experiments.views import TUNING_VIEWS, of_a_tune
from nqea.ui import background, session
from nqea.ui.chart import chart
from nqea.ui.compare.conclusion import conclusion
from nqea.ui.compare.export import tune_export_menu
from nqea.ui.compare.tune_request import TuneRequest
from nqea.ui.compare.views import heading
from nqea.ui.state import open_run
from nqea.ui.text import literal
from nqea.words import counted

_EFFECTS_HELP = (
    "Each dot is a setting that the search tried, and higher up is better. The line is a fitted "
    "curve, with the other two settings as they are in the better trials."
)


def show(tune: TuneRequest, plan: Tuner | None, toolbar: st.delta_generator.DeltaGenerator) -> None:
    running = tune.job.running
    with toolbar:
        _buttons(tune, plan, running)
    draw = partial(_frame, tune, plan, running)
    background.watch(lambda: tune.job.running, running, draw, 1 if running else None)


def _buttons(tune: TuneRequest, plan: Tuner | None, running: bool) -> None:
    if running:
        st.button("Cancel", icon=":material/stop:", on_click=tune.job.cancel)
    elif plan and st.button(
        f"Search for {tune.time_limit:,} s",
        key="tune",
        icon=":material/play_arrow:",
        type="primary",
    ):
        tune.start(plan, session.client(), session.connection())
        st.rerun()
    st.space("stretch")
    if (tuner := tune.shown) and tuner.result and len(tuner.result.runs):
        tune_export_menu(tuner, tuner.result)


def _frame(tune: TuneRequest, plan: Tuner | None, drawn_running: bool) -> None:
    tuner = tune.shown
    if tuner is None:
        if plan:
            _explain(plan)
        return
    trials = tuner.result.trials if tuner.result else tuner.trials()
    tried = counted(len(trials), "setting")
    with st.container(gap="xsmall"):
        background.failure(tune.job)
        if drawn_running:
            background.progress_bar(tune.job, f"{tuner.phase} · {tried} tried")
        elif tuner.result:
            if tuner is not tune.tuner:
                st.caption("The last search was stopped, so this is the answer of the one before.")
            _answer(tuner, tuner.result, plan)
        else:
            st.markdown(f"**Stopped after {tried}. None was confirmed, so there is no answer.**")
    if len(trials):
        with st.container(gap="xxsmall"):
            heading("What each setting does", _EFFECTS_HELP)
            for name, column in zip(SETTINGS, st.columns(len(SETTINGS)), strict=True):
                with column:
                    figure = of_a_tune(effects.effect(trials, name), tuner.result)
                    chart(figure, f"effect-{name}", live=drawn_running)
    if tuner.result and not drawn_running:
        _evidence(tuner, tuner.result)


def _explain(plan: Tuner) -> None:
    count = len(plan.instances)
    searched = "this instance" if count == 1 else f"these {count} instances"
    confirmed = (
        f"With fewer than {FEWEST_TO_HOLD_OUT} instances, none can be kept back for this, so the "
        f"answer will hold for {searched} and may not for others."
    )
    if plan.held_out:
        searched = f"{len(plan.searched)} of {searched}"
        confirmed = f"It does so on the other {len(plan.held_out)}, which the search never saw."
    st.markdown(
        f"**Which NO1 share and learning rate should you use?**\n\n"
        f"1. The search tries many fixed and staged shares, and many rates, on {searched}.\n"
        "2. Its best few settings run again, since the best of many trials is partly luck.\n"
        f"3. The winner meets the baseline in the sidebar, with new seeds. {confirmed}\n\n"
        "You then learn what to use and how much better it is, or that nothing beat the baseline."
    )


def _answer(tuner: Tuner, tuning: Tuning, plan: Tuner | None) -> None:
    conclusion(tuning.sentence)
    changed = plan and (plan.baseline, plan.instances) != (tuner.baseline, tuner.instances)
    stale = ["The instances or the baseline have changed since."] if changed else []
    left_out = words.dropped_values(tuner.confirmation) if tuner.confirmation else []
    st.caption(literal(" ".join([*tuning.notes, *left_out, *stale])))
    instances, chosen = tuner.instances, 0
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        what = "these settings" if tuning.improved else "the baseline"
        pressed = st.button(f"Watch {what} on Run", icon=":material/visibility:")
        if len(instances) > 1:
            chosen = st.selectbox(
                "Instance to watch",
                range(len(instances)),
                format_func=lambda at: instances[at].name,
                label_visibility="collapsed",
                width=260,
            )
    if pressed:
        seed = int(tuning.runs["seed"].iloc[0]) if len(tuning.runs) else None  # a confirming run's
        open_run(instances[chosen], **tuning.options, seed=seed)


def _evidence(tuner: Tuner, tuning: Tuning) -> None:
    left, right = st.columns([3, 2], gap="medium")
    if (results := tuner.confirmation) and len(results.balanced):
        with left.container(gap="xxsmall"):
            about = "Lines are medians, and bands hold the middle half of the runs."
            heading("The confirming runs", about)
            chart(convergence(results, curves(results, "iterations"), 340), "confirmation")
    if tuning.importance:
        with right.container(gap="xxsmall"):
            about = "How much of the variation between the dots above only this setting explains."
            heading("How much each setting matters", about)
            chart(TUNING_VIEWS["importance"].draw(tuning), "importance")
