"""The step between an upload and its use: see how it was read, put it right, and accept it."""

import re
from functools import partial
from pathlib import Path

import streamlit as st

from nqea.errors import InputError, InstanceError
from nqea.files.read import File
from nqea.files.reading import worked_sum
from nqea.files.tables.unused import LIST_THEM
from nqea.instances.instance import Instance
from nqea.ui import session
from nqea.ui.picker.downloads import download
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.picker.questions import lists, reader_controls
from nqea.ui.picker.sheet_view import sheet_html
from nqea.ui.picker.uploads import uploader, waiting
from nqea.ui.text import literal
from nqea.ui.widgets import bound, bound_select
from nqea.words import amount, counted

_MEANINGS = {
    "symmetric": (
        "The file gives each pair twice. What does a pair earn?",
        {"once": "One cell", "sum": "Both cells"},
    ),
    "pair_value": (
        "What is a pair's number?",
        {"bonus": "A bonus on top of their own profits", "total": "The total of the two"},
    ),
}
_TICKS = {"pairs_are_profits": "These pairs are profits", "items_only": "Read only the items"}
_MOST_SAID = 5


def step(page: str) -> bool:
    """Use the files that wait on this page in turn, up to one that needs a look, and show that."""
    queue = waiting()
    here = [
        each
        for each in queue
        if page == "Compare" or (page in ("Run", "Instances") and not each.for_a_set)
    ]
    for at, reading in enumerate(here):
        if reading.unread:
            with st.spinner(f"Reading {literal(reading.file.name)}"):
                reading.read()
                if not reading.needs_a_look:
                    _accept(reading, queue)
        if reading in queue:
            session.keep_longer()
            with st.container():
                _show(reading, here[at + 1 :])
            return True
    return False


def _accept(reading: FileReading, queue: list[FileReading]) -> None:
    try:
        reading.accept()
        queue.remove(reading)
    except InputError as error:  # such as a full set
        reading.error = InstanceError(str(error))


def _show(reading: FileReading, others: list[FileReading]) -> None:
    reading.seen, sheets = True, reading.excerpts
    st.html(Path(__file__).with_name("step.css"))
    name = literal(reading.file.name[:80])
    st.header(f"Is this how you meant {name}?" if sheets else f"Reading {name}", anchor=False)
    more = f" {counted(len(others), 'more file')} will follow." * bool(others)
    st.caption(f"Nothing is solved until you accept it.{more}")
    with st.container(
        key="sheet_step" if sheets else "file_step", width="stretch" if sheets else 640
    ):
        if sheets:
            st.html(sheet_html(sheets))
        summary = st.container(border=True)
        with st.container():
            st.subheader("Put it right", anchor="put-it-right")
            reader_controls(reading)
            if sheets:
                lists(reading)
            if reading.pairs or reading.choices.found.get("format") == "table":
                _second_file(reading, others)
    with summary:
        _buttons(reading, _summary(reading), others)


def _summary(reading: FileReading) -> bool:
    """True if nothing is left to answer."""
    instance, asked = reading.instance, reading.question
    # Each container is always there, so that the controls below it keep their places.
    top, box, rest = st.container(), st.container(), st.container()
    with rest:
        undecided = sum(_meaning(reading, choice) for choice in _MEANINGS)
        blocked = reading.stopped and reading.draft and reading.error is reading.stopped
        for choice, label in _TICKS.items():
            if choice in reading.open_choices or (choice == "items_only" and blocked):
                ticked, store = choice in reading.answers, partial(reading.answer, choice)
                st.checkbox(label, **bound(f"{reading.id}_{choice}", ticked, store))
        _left_out(reading)
    with top:
        if instance:
            _sums(instance, worked=not undecided)
        if reading.error:
            problem = reading.error.args[0].removeprefix(f"{reading.file.name}: ")
            (st.info if asked else st.error)(literal(problem.replace(LIST_THEM, "")))
        if asked == "rows" and (rows := reading.choices.found.get("rows")):
            st.button(f"Take rows {rows[:60]}", on_click=reading.answer, args=("rows", rows))
        if reading.error and asked not in ("capacity", *_MEANINGS):
            st.caption("The controls are under [Put it right](#put-it-right).")

    def set_capacity(capacity: float | None) -> None:
        reading.capacity = capacity
        reading.settle()

    capacity = instance.capacity if instance else reading.capacity
    box.number_input(
        "Capacity for this file",
        0.0,
        format="%.15g",
        step=1.0,
        placeholder="The most that the chosen items may weigh",
        **bound(f"{reading.id}_capacity", capacity and float(capacity), set_capacity),
    )
    return not (reading.error or undecided)


def _sums(instance: Instance, worked: bool) -> None:
    pairs = instance.pair_units().tocoo()
    total = amount(instance.weight_of(range(instance.size)))
    found = counted(pairs.nnz, "pair") if pairs.nnz else "no pairs"
    st.markdown(f"**{counted(instance.size, 'item')} and {found}.** In all, they weigh {total}.")
    some = sorted({0, pairs.nnz // 2, pairs.nnz - 1}) if pairs.nnz else []
    sums = [worked_sum(instance, (pairs.row[at], pairs.col[at])) for at in some]
    sums = sums or [f"With no bonus, {worked_sum(instance)}"]
    if worked:
        st.markdown("\n".join(f"- {_unbroken(each)}" for each in sums))


def _unbroken(sentence: str) -> str:
    return re.sub(r" (\\[+=]) ", "\u00a0\\1\u00a0", literal(sentence))


def _meaning(reading: FileReading, choice: str) -> bool:
    """A choice between two worked sums, where there is one. True while it must still be made."""
    (label, titles), sums = _MEANINGS[choice], reading.sums.get(choice, {})
    twice = choice == "symmetric" and reading.choices.reading.foreign
    asked = reading.question == choice or (twice and bool(sums))
    if len(sums) < 2 and not asked and choice not in reading.answers:
        return False
    usual = reading.choices.found.get(choice, "bonus" if choice == "pair_value" else "sum")
    value = reading.answers.get(choice, None if asked else usual)
    st.radio(
        label,
        format_func=titles.__getitem__,
        captions=[_unbroken(sums.get(each, "That does not fit these numbers.")) for each in titles],
        **bound_select(f"{reading.id}_{choice}", titles, value, partial(reading.answer, choice)),
    )
    return value is None


def _left_out(reading: FileReading) -> None:
    instance = reading.instance
    asked = reading.question == "capacity"  # which names the numbers that may be it
    doubts = {e.sentence: e.why for e in reading.left_out if e.why and not (asked and e.value)}
    said = [f"{sentence} {why}".replace(LIST_THEM, "") for sentence, why in doubts.items()]
    said[_MOST_SAID:] = [f"There are {len(said):,} such places."] * (len(said) > _MOST_SAID)
    if said:
        advice = "If that is a bonus for two items, [add it to the pairs](#put-it-right)."
        may_be = bool(reading.excerpts) and any(LIST_THEM in why for why in doubts.values())
        st.warning("\n\n".join([*map(literal, said), *[advice] * may_be]), title="Left out")
    if reading.draft and "pairs" in reading.lists.extended:
        gone = (e.sentence for e in reading.draft.left_out if LIST_THEM in e.why)
        if places := " ".join([each for each in gone if each not in doubts][:_MOST_SAID]):
            st.info(f"Check that your list now has every pair from here. {literal(places)}")
    notes = instance.notes if instance else ()
    if notes := tuple(n for n in notes if n not in doubts and reading.convention not in n):
        st.caption(literal(" ".join(notes)))


def _buttons(reading: FileReading, ready: bool, others: list[FileReading]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        pressed = st.button("Use this reading", type="primary", disabled=not ready)
        if reading.instance:
            download(reading.instance, disabled=not ready, first="xlsx")
        leave = "Leave this file out" if reading.for_a_set and not reading.replaces else "Cancel"
        st.button(leave, type="tertiary", on_click=_drop, args=[reading])
        if others:
            every = [reading, *others]
            st.button(f"Leave all {len(every)} out", type="tertiary", on_click=_drop, args=every)
    if pressed and ready:
        _accept(reading, waiting())
        st.rerun()


def _drop(*readings: FileReading) -> None:
    waiting()[:] = [each for each in waiting() if each not in readings]


def _second_file(reading: FileReading, others: list[FileReading]) -> None:
    def take(file: File | None, *waited: FileReading) -> None:
        reading.answer("pairs", file)
        _drop(*waited)

    if reading.pairs:
        st.button(f"Drop {literal(reading.pairs.name)}", on_click=take, args=[None])
    else:
        with st.popover("Pairs from a second file"):
            uploader("A list of pairs, or a matrix with names on two sides", "pairs", take)
            for other in others:
                name = f"Take {literal(other.file.name)}"
                st.button(name, f"take_{other.id}", on_click=take, args=(other.file, other))
