"""Adding, editing and removing configurations, and choosing a sweep's values."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from nqea.experiments.plan.grid import in_order, label_of
from nqea.running.algorithms import ALGORITHMS, NQEA
from nqea.solver.options import MOST_STAGES, OPTIONS, TABLE_III, Option
from nqea.solver.schedule import stages_of
from nqea.ui.compare.comparison import Comparison
from nqea.ui.compare.configuration_draft import (
    MAX_CONFIGURATIONS,
    ConfigurationDraft,
    rates_from_turns,
    shares_from_percent,
)
from nqea.ui.compare.state import guarded
from nqea.ui.state import workspace
from nqea.ui.widgets import bound, bound_choice, bound_select, option_widget

_OF_THE_EXPERIMENT = ("iterations", "time_limit", "target", "seed")
_SHARES = [*(step / 20 for step in range(21)), TABLE_III]
_RATES = [0, *(step / 10**power * math.pi for power in (4, 3, 2, 1) for step in (1, 2, 3, 5))]
# The unit of the stages, its size and its reader, and what their switch gives when off and on.
_SCHEDULES = {
    "no1_share": ("%", 0.01, shares_from_percent, 0.5, TABLE_III),
    "learning_rate": ("× π", math.pi, rates_from_turns, 0.001 * math.pi, _RATES[5:10:2]),
}


def editor(comparison: Comparison) -> None:
    draft = comparison.draft
    if draft.preset and len(draft.configurations) > 1:
        option = replace(OPTIONS["preset"], label="Preset of all configurations")
        option_widget(option, draft.preset, comparison.set_preset, "compare_preset")
    if draft.sweep:
        _option(draft, "preset")
        _swept(draft, "no1_share", _SHARES)
        _swept(draft, "learning_rate", _RATES)
        with st.expander("The other settings"):
            options(draft, "preset")
        return
    with st.container(gap="xsmall"):
        names = [each.name for each in draft.configurations]
        st.selectbox(
            f"Configurations ({len(names)})",
            help="Choose the one to edit or remove.",
            **bound_select(
                "edited",
                names,
                draft.selected.name,
                lambda name: setattr(draft, "position", names.index(name)),
            ),
        )
        _buttons(comparison)
    with st.expander("Edit this configuration", expanded=True):
        name = bound("edit_name", draft.selected.name, guarded(draft.rename))
        st.text_input("Name", max_chars=80, help="Left alone, it follows the settings.", **name)
        st.selectbox(
            "Algorithm",
            format_func=lambda algorithm: ALGORITHMS[algorithm].label,
            **bound_select(
                "edit_algorithm", ALGORITHMS, draft.selected.algorithm, draft.set_algorithm
            ),
        )
        options(draft)


def _buttons(comparison: Comparison) -> None:
    draft, settings = comparison.draft, workspace().settings
    on_run = {k: v for k, v in settings.differences().items() if k not in _OF_THE_EXPERIMENT}
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Add",
            help="A new configuration, with the settings of the Run page and the budget above.",
            on_click=partial(draft.add, {"preset": settings.preset} | on_run),
            disabled=len(draft.configurations) >= MAX_CONFIGURATIONS,
        )
        st.button("Remove", on_click=comparison.remove, disabled=len(draft.configurations) == 1)
        st.button("Restore all", on_click=comparison.reset_draft, type="tertiary")


def options(draft: ConfigurationDraft, *but: str) -> None:
    """The widgets for the options of the selected configuration."""
    values, algorithm = draft.selected.values(), draft.selected.algorithm
    declared = ALGORITHMS[algorithm].options
    shown = [
        declared[name] for name in values if name not in (*_OF_THE_EXPERIMENT, *draft.sweep, *but)
    ]
    for option in shown:
        if option.scheduled:
            _schedule(draft, option, stages_of(values[option.name]))
        elif not option.reading:
            _option(draft, option.name)
    if algorithm == NQEA:
        with st.popover("Readings of the paper", width="stretch"):
            for option in shown:
                if option.reading:
                    _option(draft, option.name)


def _option(draft: ConfigurationDraft, name: str) -> None:
    option = ALGORITHMS[draft.selected.algorithm].options[name]
    store = guarded(partial(draft.set_option, name))
    option_widget(option, draft.selected.values()[name], store, f"edit_{name}")


def _schedule(draft: ConfigurationDraft, option: Option, stages: tuple[float, ...]) -> None:
    name, staged = option.name, len(set(stages)) > 1
    unit, size, parse, fixed, first_stages = _SCHEDULES[name]
    store = partial(draft.set_option, name)
    switch = bound(f"edit_staged_{name}", staged, lambda on: store(first_stages if on else fixed))
    st.toggle(f"{option.label} in stages", **switch)
    if staged:
        spelled = ", ".join(f"{stage / size:g}" for stage in stages)
        text = bound(f"edit_stages_{name}", spelled, guarded(lambda text: store(parse(text))))
        about = f"{option.help} Up to {MOST_STAGES} stages share the run equally."
        st.text_input(f"{option.label} in each stage, {unit}", help=about, **text)
    else:
        _option(draft, name)


def _swept(draft: ConfigurationDraft, name: str, choices: Sequence[Any]) -> None:
    label, chosen = partial(label_of, name), draft.sweep[name]
    st.multiselect(
        f"{OPTIONS[name].label}s",
        format_func=label,
        help=OPTIONS[name].help,
        **bound_choice(
            f"sweep_{name}",
            in_order({label(value): value for value in [*choices, *chosen]}.values()),
            chosen,
            partial(draft.sweep.__setitem__, name),
        ),
    )
