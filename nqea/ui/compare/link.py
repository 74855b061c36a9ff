"""The address holds the design on show. It uses the words of the command line."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from nqea.errors import InputError, OptionError
from nqea.experiments.plan.design import ITERATIONS, SEEDS, Design, make_design
from nqea.experiments.plan.looks import COMPARED, Looks
from nqea.experiments.plan.spelling import (
    parse_configurations,
    parse_sweep,
    spell_configuration,
    spell_sweep,
)
from nqea.files.recipes import from_recipe
from nqea.files.samples import sample
from nqea.instances.instance import Instance
from nqea.running.algorithms import NQEA
from nqea.solver.option_text import parse
from nqea.solver.options import OPTIONS, Option
from nqea.solver.schedule import SCHEDULED
from nqea.ui.compare.comparison import BY_EVALUATIONS, BY_ITERATIONS, BY_TIME
from nqea.ui.compare.configuration_draft import MAX_CONFIGURATIONS, ConfigurationDraft
from nqea.ui.compare.instance_set import FILES, GENERATED, ONE, PAPERS, SERIES
from nqea.ui.compare.state import keep
from nqea.ui.compare.tune_request import ITERATIONS_A_RUN, TUNE_SECONDS
from nqea.ui.compare.workspace import CUSTOM, RUN_ITERATIONS, SECONDS, SWEEP, TUNE, CompareWorkspace
from nqea.ui.linked_instance import NOT_CARRIED, UNNAMED, may_build
from nqea.ui.shell import landing_page
from nqea.ui.state import current_instance, set_instance

Query = Mapping[str, list[str]]

_KINDS = {
    "fig3": "Fig. 3",
    "schedules": "Schedules",
    "rivals": "Rivals",
    "ablations": "Ablations",
    "sweep": SWEEP,
    "tune": TUNE,
    "custom": CUSTOM,
}
_KIND = Option("experiment", "", "choice", "fig3", "", choices=tuple(_KINDS))
_SETS = {"table-v": PAPERS, "generated": GENERATED, "own": FILES}
_SET = Option("set", "", "choice", None, "", choices=tuple(_SETS))
_BUDGETS = {BY_TIME: SECONDS, BY_ITERATIONS: RUN_ITERATIONS, BY_EVALUATIONS: ITERATIONS}
_OF_A_DESIGN = {"experiment", "preset", "config", "sweep", "seeds"}
_OF_A_DESIGN |= {option.name for option in _BUDGETS.values()}
_MOST_CELLS = 4_000_000  # of the profit matrices that a link may have built without asking


def query_of(space: CompareWorkspace, current: Instance, plan: Design | None = None) -> Query:
    instances = space.instances
    query: dict[str, object] = {"experiment": _word_for(space.kind, _KINDS)}
    if instances.source == ONE:
        query["instance"] = current.recipe or NOT_CARRIED
    else:
        query["set"] = _word_for(instances.source, _SETS)
        query |= instances.series if instances.source == GENERATED else {}
    if space.kind == TUNE:
        query |= {"time_limit": space.tune.time_limit, "iterations": space.tune.iterations}
        query["config"] = [spell_configuration(space.tune.draft.selected)]
    else:
        comparison, draft = space.comparison, space.comparison.draft
        query["seeds"] = comparison.seeds
        amount = space.seconds if comparison.unit == BY_TIME else space.iterations
        query[_BUDGETS[comparison.unit].name] = amount
        if comparison.is_edited or space.kind == CUSTOM:
            query["config"] = list(map(spell_configuration, draft.configurations))
        elif draft.preset:
            query["preset"] = draft.preset
        query["sweep"] = [
            spell_sweep(name, values) for name, values in draft.sweep.items() if values
        ]
        if plan and (looks := comparison.looks_at(plan)).compared:
            query |= {"compared": looks.compared, "judged": looks.judged}
    return {name: each if isinstance(each, list) else [str(each)] for name, each in query.items()}


def design_from(query: Query) -> CompareWorkspace:
    """A workspace with all that the link says, apart from its instances."""
    space = CompareWorkspace()
    kind, preset = _KINDS[_value(query, _KIND)], _value(query, OPTIONS["preset"])
    listed = {
        name: options if options.get("algorithm", NQEA) != NQEA else {"preset": preset} | options
        for name, options in parse_configurations(query.get("config", [])).items()
    }
    sweep = parse_sweep(query.get("sweep", []))
    if len(listed) > MAX_CONFIGURATIONS or sum(map(len, sweep.values())) > MAX_CONFIGURATIONS:
        raise OptionError(f"This page shows up to {MAX_CONFIGURATIONS} configurations.")
    if kind == CUSTOM:
        space.show_custom(listed, SEEDS.default)
    space.kind = kind
    if kind == TUNE:
        draft = space.tune.draft = ConfigurationDraft(listed or {"NQEA": {"preset": preset}}, {})
        if len(draft.configurations) > 1 or draft.selected.algorithm != NQEA:
            raise OptionError("A tune has one baseline, which must be NQEA.")
        space.tune.time_limit = _value(query, TUNE_SECONDS)
        space.tune.iterations = _value(query, ITERATIONS_A_RUN)
        return space
    comparison = space.comparison
    draft = comparison.original(preset)
    listed = listed or draft.as_given()
    checked = make_design(sample("tiny"), listed, sweep=draft.sweep | sweep)
    swept = checked.sweep
    if swept and (len(listed) > 1 or tuple(swept) != SCHEDULED):
        raise OptionError("A sweep here has one configuration, NO1 shares and learning rates.")
    if swept and not checked.is_grid:  # the map has no place for other stages than the paper's
        if checked.size > MAX_CONFIGURATIONS * len(checked.seeds):
            raise OptionError(f"This page shows up to {MAX_CONFIGURATIONS} configurations.")
        listed, swept = {cell.name: cell.as_given() for cell in checked.cells}, {}
        space.show_custom(listed, SEEDS.default)
        comparison = space.comparison
    comparison.draft = ConfigurationDraft(listed, swept)
    if "seeds" in query:
        comparison.set_seeds(_value(query, SEEDS))
    comparison.resume(Looks(query.get("judged", []), _value(query, COMPARED)))
    given = (unit for unit, option in _BUDGETS.items() if option.name in query)
    comparison.unit, space.seconds = next(given, BY_EVALUATIONS), _value(query, SECONDS)
    space.iterations = _value(query, RUN_ITERATIONS if RUN_ITERATIONS.name in query else ITERATIONS)
    return space


def read_url() -> bool:
    """Follow the address that the tab was opened with, once. False while a question waits."""
    if landing_page() != "Compare" or st.session_state.get("link_followed"):
        return True
    query = {name: st.query_params.get_all(name) for name in st.query_params}
    try:
        space = design_from(query) if _OF_A_DESIGN & set(query) else CompareWorkspace()
        if query:
            query.setdefault("instance", [UNNAMED])
        if query and not _OF_A_DESIGN & set(query):
            space.comparison.unit = BY_EVALUATIONS  # as in any link that names no unit
        if "set" in query:
            _use_set(space, query)
        elif (recipe := query.get("instance", [""])[-1]) == NOT_CARRIED:
            space.message = (
                "A link does not carry an uploaded instance. Upload the same file again."
            )
        elif recipe:
            if (wanted := may_build(recipe)) is None:
                return False
            if wanted:
                set_instance(from_recipe(recipe))
        if "compared" in query and space.kind != TUNE and not _lacks_its_instances(space):
            plan = space.plan(space.instances.chosen(current_instance()))
            space.comparison.looks_at(plan).note(plan)
    except InputError as error:
        space = CompareWorkspace()
        space.message = f"This link cannot be used, so these are the defaults. {error}"
    keep(space)
    st.session_state["link_followed"] = True
    return True


def address_of(space: CompareWorkspace, plan: Design | None = None) -> str:
    """Given the plan, it also says which verdicts on its runs have been seen."""
    return urlencode(query_of(space, current_instance(), plan), doseq=True, safe=":,=")


def _lacks_its_instances(space: CompareWorkspace) -> bool:
    return bool(space.message) or space.instances.source == FILES


def _use_set(space: CompareWorkspace, query: Query) -> None:
    source, instances = _SETS[_value(query, _SET)], space.instances
    instances.series = {option.name: _value(query, option) for option in SERIES}
    count, items, _ = instances.series.values()
    if source == GENERATED and count * items**2 > _MOST_CELLS:
        space.message = (
            f"This link asks for {count} instances of {items:,} items, which take much memory. "
            f"To build them, choose “{GENERATED}” under “Run on”."
        )
    else:
        instances.source = source


def _value(query: Query, option: Option) -> Any:
    return parse(option, query[option.name][-1]) if option.name in query else option.default


def _word_for(value: str, words: dict[str, str]) -> str:
    return next(word for word in words if words[word] == value)
