"""The Instances page: choose on the left; inspect, edit and download on the right."""

import streamlit as st

from nqea.instances.graphs import is_graph
from nqea.ui.instances import overview
from nqea.ui.instances.downloads import download
from nqea.ui.instances.editor import editor
from nqea.ui.instances.max_clique import max_clique
from nqea.ui.picker.picker import instance_picker
from nqea.ui.shell import go_to
from nqea.ui.state import current_instance
from nqea.ui.text import literal


def render() -> None:
    choose, look = st.columns([1, 3.3], gap="large")
    with choose:
        instance_picker(roomy=True)
    instance = current_instance()
    with look:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.header(literal(instance.name[:120] or "Instance"), anchor=False)
            download(instance)
            if st.button("Open in Run", type="primary"):
                go_to("run")
        if instance.origin:
            st.caption(literal(instance.origin[:400]))
        overview.headline(instance)
        views = {"Inspect": overview.charts, "Edit": editor}
        if is_graph(instance):
            views["Max Clique"] = max_clique
        for tab, view in zip(st.tabs(list(views)), views.values(), strict=True):
            with tab:
                view(instance)
