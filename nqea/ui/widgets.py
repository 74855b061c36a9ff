"""Widgets whose value lives in our own objects, so that it survives a change of page."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from nqea.solver.options import PRESET_WORDS, Option

_DRAWN, _ON_SCREEN = "widgets_drawn", "widgets_on_screen"
TURNS = (0, 0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)
_ABOUT_PRESETS = "\n\n".join(
    f"**{words.label}** (`{name}` in code). {words.line}" for name, words in PRESET_WORDS.items()
)


@contextmanager
def drawing(page: str) -> Iterator[None]:
    """Around a page's script, so that ``bound`` knows which widgets the browser already has."""
    state = st.session_state
    if state.get("drawn_page") != page:
        state[_ON_SCREEN] = set()
    state["drawn_page"], state[_DRAWN] = page, set()
    yield
    state[_ON_SCREEN] = state[_DRAWN]


def bound(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Keyword arguments that make a widget show ``value`` and hand each edit to ``store``.

    The value is the widget's default too. A browser that loads the widget late starts it from
    its default and reports that, so any other default would pass for an edit.
    """
    state = st.session_state
    editions, on_screen = state.setdefault("widget_editions", {}), state.get(_ON_SCREEN, ())
    own_key = f"{key}-{editions.get(key, 0)}"
    if own_key in on_screen and (own_key not in state or state[own_key] != value):
        # The value changed behind the widget's back. Live frames that are already on their way
        # still carry the old one, which must not pass for an edit: so this becomes a new widget.
        editions[key] = editions.get(key, 0) + 1
        own_key = f"{key}-{editions[key]}"
    if own_key not in on_screen:
        state[own_key] = value
    state.setdefault(_DRAWN, set()).add(own_key)

    def edited() -> None:
        # After a fragment's run, an edition that was replaced may still report the value it showed.
        drawn = own_key in state[_DRAWN] or own_key in state.get(_ON_SCREEN, ())
        if drawn and state[own_key] != value:
            store(state[own_key])

    return {"key": own_key, "on_change": edited, "value": value}


def bound_choice(
    key: str, options: Iterable[Any], value: Any, store: Callable[[Any], None]
) -> dict[str, Any]:
    """The same for pills, a segmented control or a multiselect."""
    arguments, options = bound(key, value, store), list(options)
    del arguments["value"]
    chosen = [each for each in (value if isinstance(value, list) else [value]) if each in options]
    return arguments | {"options": options, "default": chosen}


def bound_select(
    key: str, options: Iterable[Any], value: Any, store: Callable[[Any], None]
) -> dict[str, Any]:
    """The same for a selectbox, which is empty if the value is not among its options."""
    options = list(options)
    index = options.index(value) if value in options else None
    arguments = bound(key, None if index is None else value, store)
    del arguments["value"]
    return arguments | {"options": options, "index": index}


def option_widget(option: Option, value: Any, store: Callable[[Any], None], key: str) -> None:
    """The widget that an option's declaration calls for. Shares get one slider for all stages."""
    label, about = option.label, option.help
    match option.kind:
        case "choice" if option.name == "preset":
            with st.container(gap="xxsmall"):
                st.selectbox(
                    label,
                    format_func=lambda preset: PRESET_WORDS[preset].label,
                    help=_ABOUT_PRESETS,
                    filter_mode=None,
                    **bound_select(key, option.choices, value, store),
                )
                st.caption(PRESET_WORDS[value].line)
        case "choice":
            st.selectbox(
                label,
                format_func=lambda choice: choice.replace("_", " "),
                help=about,
                **bound_select(key, option.choices, value, store),
            )
        case "switch":
            st.toggle(label, help=about, **bound(key, value, store))
        case "angle":
            st.select_slider(
                label,
                sorted({value, *(turn * math.pi for turn in TURNS)}),
                format_func=lambda angle: f"{angle / math.pi:.6g}π",
                help=about,
                **bound(key, value, store),
            )
        case "shares":
            percent = bound(key, round(100 * value[0]), lambda share: store(share / 100))
            st.slider(label, 0, 100, format="%d %%", help=about, **percent)
        case _:
            kind = int if option.kind == "whole" else float
            high = kind(option.high) if math.isfinite(option.high) else None
            st.number_input(
                label, kind(option.low), high, help=about, **bound(key, kind(value), store)
            )
