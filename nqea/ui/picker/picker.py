"""The way to choose an instance: a sample, a generated one, or a file."""

import streamlit as st

from nqea.errors import InputError
from nqea.files.recipes import parse_recipe, without_capacity
from nqea.files.samples import SAMPLE_NOTES, SAMPLE_TITLES, sample
from nqea.instances.generators import GENERATORS, PISINGER, Generator
from nqea.ui import session
from nqea.ui.picker.capacity import capacity_control
from nqea.ui.state import current_instance, set_instance, workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound_choice, bound_select
from nqea.words import amount, counted

_SOURCES = ("Sample", "Generate", "Upload")
# At the generators' own defaults, the search is over within a few iterations.
_TO_WATCH: dict[str, dict[str, float]] = {
    "airports": {"items": 250, "capacity_share": 0.15},
    "satellites": {"items": 250, "capacity_share": 0.15},
    "subgraph": {"items": 200, "k": 30, "density": 8},
    "clique": {"items": 200, "k": 14, "density": 50},
}


def instance_picker(roomy: bool = False) -> None:
    """Compact for a sidebar; ``roomy`` adds explanations, templates and the capacity."""
    state = st.session_state
    generator, values = _generated_by()
    source = st.segmented_control(
        "Instance",
        required=True,
        width="stretch",
        **bound_choice(
            "instance_source",
            _SOURCES,
            state.setdefault("chosen_source", "Generate" if values else "Sample"),
            lambda source: state.update(chosen_source=source),
        ),
    )
    if source == "Upload":
        from nqea.ui.picker.upload_panel import upload_panel  # slow to load, with pandas

        upload_panel(roomy)
    elif source == "Sample":
        _sample()
    else:
        _generate(generator, values, roomy)
    if workspace().own_instances:
        session.keep_longer()
    if roomy or source != "Sample":
        _own_instances()
    if roomy and source != "Upload":
        capacity_control()


def _own_instances() -> None:
    others = [own for own in workspace().own_instances if own is not current_instance()]
    if not others:
        return
    with st.popover(f"Back to your own instances ({len(others)})", width="stretch"):
        for place, own in enumerate(others):
            about = f"{counted(own.size, 'item')}, capacity {amount(own.capacity)}"
            label = literal(f"{own.name[:60] or 'Your instance'}: {about}")
            st.button(label, f"own_{place}", on_click=set_instance, args=(own,), type="tertiary")


def _sample() -> None:
    recipe = current_instance().recipe
    st.selectbox(
        "Sample",
        format_func=SAMPLE_TITLES.__getitem__,
        placeholder="Choose a sample",
        required=True,
        label_visibility="collapsed",
        **bound_select("sample", SAMPLE_TITLES, recipe, lambda key: set_instance(sample(key))),
    )
    if note := SAMPLE_NOTES.get(recipe or ""):
        st.caption(note)


def _generated_by() -> tuple[Generator, dict[str, float]]:
    """The current instance's generator and values; or else the one last chosen, and no values."""
    recipe = without_capacity(current_instance().recipe or "")
    if not recipe or recipe in SAMPLE_TITLES:
        return GENERATORS[st.session_state.get("chosen_generator", PISINGER.key)], {}
    return parse_recipe(recipe)


def _generate(generator: Generator, values: dict[str, float], roomy: bool) -> None:
    def choose(key: str) -> None:
        st.session_state["chosen_generator"] = key
        workspace().set_instance(GENERATORS[key].make(**_TO_WATCH.get(key, {})))

    st.selectbox(
        "Generator",
        format_func=lambda key: GENERATORS[key].title,
        label_visibility="collapsed",
        **bound_select("generator", GENERATORS, generator.key, choose),
    )
    if roomy:
        st.caption(generator.about)
    shown = generator.checked(**values or _TO_WATCH.get(generator.key, {}))
    with st.form("generate", border=False):
        grid = st.grid(2, min_column_width=90, gap="xsmall")
        given = {}
        for parameter in generator.parameters:
            kind = int if parameter.whole else float
            given[parameter.name] = grid.number_input(
                parameter.label,
                kind(parameter.low),
                kind(parameter.high),
                shown[parameter.name],
                step=1 if parameter.whole else 0.05,
                format="%d" if parameter.whole else "%g",
                placeholder="drawn",
                help=parameter.help,
                key=f"generate_{generator.recipe(shown)}_{parameter.name}",
            )
        pressed = st.form_submit_button("Generate", width="stretch")
    if values and current_instance().recipe != generator.recipe(shown):
        st.caption(f"You then changed its capacity to {amount(current_instance().capacity)}.")
    if pressed:
        try:
            with st.spinner("Generating"):
                # Fetch the workspace first: after a touch of any control, that ends the script.
                workspace().set_instance(generator.make(**given))
        except InputError as error:
            st.error(literal(error))
        else:
            st.rerun()
