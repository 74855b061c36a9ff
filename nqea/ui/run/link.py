"""The URL holds the instance's recipe, the options and the mid-run changes."""

from collections.abc import Mapping
from urllib.parse import urlencode

import streamlit as st

from nqea.errors import InputError, OptionError
from nqea.files.recipes import from_recipe
from nqea.files.samples import OPENING_SAMPLE
from nqea.solver import option_text
from nqea.solver.cues import parse_cues
from nqea.solver.options import APP_PRESET, OPTIONS
from nqea.solver.settings import arguments_of, resolve
from nqea.teaching.races import RACES
from nqea.ui.linked_instance import NOT_CARRIED, UNNAMED, may_build
from nqea.ui.shell import landing_page, set_address
from nqea.ui.workspace import MAP, Workspace

Query = dict[str, str]

_NOT_ON_RUN = ("time_limit", "target")  # the page has no controls for these


def query_of(space: Workspace) -> Query:
    run = space.run
    query = {"instance": space.instance.recipe or NOT_CARRIED}
    for name, value in arguments_of(run.settings).items():
        query[name] = option_text.spell(OPTIONS[name], value)
    if run.cues:
        query["changes"] = ";".join(map(str, run.cues))
    if run.raced:
        query["race"] = run.raced
    if views := [MAP] * space.mapping + ["present"] * space.presenting:
        query["view"] = ",".join(views)
    return query


def follow(space: Workspace, query: Mapping[str, str]) -> str | None:
    """Set the workspace up as the link says, or leave it and raise. May return a warning."""
    # Mail programs and social sites add their own parameters to links.
    given = {k: v for k, v in query.items() if not (k.startswith("utm_") or k.endswith("clid"))}
    recipe = given.pop("instance", UNNAMED if given else OPENING_SAMPLE)
    changes, view = given.pop("changes", ""), given.pop("view", "")
    if not (views := set(view.split(","))) <= {"", "present", MAP}:
        raise OptionError(f"view is {view!r}; expected present, map or both.")
    raced = given.pop("race", None)
    if raced not in (None, *RACES):
        raise OptionError(f"race is {raced!r}; expected {' or '.join(RACES)}.")
    known = [name for name in OPTIONS if name not in _NOT_ON_RUN]
    for name in given:
        if name not in known:
            raise OptionError(f"There is no setting {name!r}. The settings: {', '.join(known)}.")
    options = {name: option_text.parse(OPTIONS[name], text) for name, text in given.items()}
    # A link that describes a run but names no preset means `paper`, as Python and the commands do.
    describes_a_run = given or changes or "instance" in query
    settings = resolve(**options) if describes_a_run else resolve(APP_PRESET)
    cues = parse_cues(filter(None, changes.split(";")))
    if recipe not in (NOT_CARRIED, space.instance.recipe):
        space.set_instance(from_recipe(recipe))
    space.set_settings(settings, cues, raced)
    space.presenting, space.mapping = "present" in views, MAP in views and not (raced or cues)
    if recipe == NOT_CARRIED and space.instance.recipe:
        space.chose_iterations = True  # so that the upload gets the link's, whatever its size
        return (
            "This link was made for an uploaded instance, which a link does not carry. "
            "The settings are in place: upload the same file to get the same run."
        )
    return space.notice


def read_url(space: Workspace) -> bool:
    """Follow the URL that the tab was opened with, once. False while a question awaits the user.

    Later reruns may carry an address that is a moment old, which must not undo the user's edits.
    Nor may the first, if the user left for another page before it got this far.
    """
    if landing_page() != "Run" or st.session_state.get("link_followed") or not space.untouched:
        return True
    query = st.query_params.to_dict()
    try:
        recipe = query.get("instance", NOT_CARRIED)
        wanted = recipe == NOT_CARRIED or may_build(recipe)
        if wanted is None:
            return False
        if wanted:
            with st.spinner("Building the instance"):
                space.notice = follow(space, query)
    except InputError as error:
        space.notice = f"This link cannot be used, so these are the defaults. {error}"
    st.session_state["link_followed"] = True
    return True


def write_url(space: Workspace) -> None:
    set_address(_encoded(space))


def full_url(space: Workspace) -> str:
    return f"{(st.context.url or '').rstrip('/')}/?{_encoded(space)}"


def _encoded(space: Workspace) -> str:
    return urlencode(query_of(space), safe=":,")
