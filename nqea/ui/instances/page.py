"""The Instances page: choose on the left; inspect, edit and download on the right."""

import streamlit as st

from nqea.instances.graphs import is_graph
from nqea.ui.instances import overview
from nqea.ui.instances.editor import editor
from nqea.ui.instances.max_clique import max_clique
from nqea.ui.picker.downloads import download
from nqea.ui.picker.picker import instance_picker
from nqea.ui.shell import go_to
from nqea.ui.state import current_instance
from nqea.ui.text import literal


def render() -> None:
    choose, look = st.columns([1, 3.3], gap="large")
    with look:
        top = st.container()
        tabs = st.tabs(["Inspect", "Edit", *["Max Clique"] * is_graph(current_instance())])
    with tabs[1]:
        in_order = editor()  # first, so that all the rest is about the edited instance
    with choose:
        instance_picker(roomy=True)
    instance = current_instance()
    with top:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.header(literal(instance.name[:120] or "Instance"), anchor=False)
            download(instance, disabled=not in_order)
            if st.button("Open in Run", type="primary", disabled=not in_order) and in_order:
                go_to("run")
        if not in_order:
            st.caption("The grid under Edit has a fault, so these figures lack your last edit.")
        elif instance.origin:
            st.caption(literal(instance.origin[:400]))
        overview.headline(instance)
    with tabs[0]:
        overview.charts(instance)
    if tabs[2:] and is_graph(instance):
        with tabs[2]:
            max_clique(instance)
