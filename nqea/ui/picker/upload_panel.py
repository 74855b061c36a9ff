"""Upload a file, see what was assumed about it, and answer what it leaves open."""

from functools import partial

import streamlit as st

from nqea.instances.formats.code_pages import CODE_PAGES
from nqea.instances.read import File
from nqea.instances.tables.templates import TEMPLATES
from nqea.ui.picker.capacity import capacity_control, same_items, set_capacity
from nqea.ui.picker.file_reading import Upload
from nqea.ui.state import current_instance, set_instance
from nqea.ui.text import literal
from nqea.ui.widgets import bound
from nqea.words import amount

_FORMATS = (
    "A spreadsheet (xlsx, CSV, TSV), Billionnet-Soutif, an edge list, JSON or a DIMACS graph."
)
_SYMMETRIC = {"sum": "Both cells", "once": "One cell"}
_DECIMALS = {"point": "Point: 1.5", "comma": "Comma: 1,5"}


def uploader(roomy: bool) -> None:
    given = st.file_uploader("Instance file", label_visibility="collapsed", key="instance_file")
    upload: Upload | None = st.session_state.get("upload")
    if given is not None and (upload is None or upload.id != given.file_id):
        upload = st.session_state["upload"] = Upload(
            given.file_id, File(given.name, given.getvalue())
        )
    elif given is None and upload is not None and upload.instance is None:
        upload = st.session_state["upload"] = None  # a file that was never read, and is now removed
    if upload is None:
        st.caption(_FORMATS)
    else:
        _follow_up(upload)
    in_use = upload is not None and same_items(upload.instance, current_instance())
    asking = upload is not None and upload.question == "capacity"  # in a field of its own
    if (roomy or in_use) and not asking:
        capacity_control()
    if roomy:
        _templates()


def _follow_up(upload: Upload) -> None:
    if upload.unread:
        _read(upload)
    in_use = same_items(upload.instance, current_instance())
    if upload.question:
        st.info(literal(upload.error))
    elif upload.error:
        kept = f"Still using **{literal(current_instance().name)}**."
        st.error(f"{literal(upload.error)}\n\n{kept}")
    elif upload.instance and not in_use:
        st.button(
            f"Use {literal(upload.instance.name)}", on_click=set_instance, args=(upload.instance,)
        )
        return
    if in_use and not upload.error:
        st.success(f"Read {literal(upload.file.name)}. {literal(upload.convention)}")
        for note in current_instance().notes:
            if upload.convention not in note:
                st.caption(literal(note))
    _choices(upload, in_use)


def _read(upload: Upload) -> None:
    current = current_instance()
    if upload.instance and same_items(upload.instance, current):
        changed = current.capacity != upload.instance.capacity
        upload.capacity = current.capacity if changed else upload.capacity
    with st.spinner("Reading the file"):
        if instance := upload.read():
            set_instance(instance)


def _choices(upload: Upload, in_use: bool) -> None:
    def answering(choice: str, default: str | None = None) -> dict:
        value = upload.answers.get(choice, default)
        return bound(f"upload_{choice}", value, partial(upload.answer, choice))

    if upload.question == "capacity":
        label = "Capacity for this file"
        st.number_input(label, 0.0, value=None, format="%.15g", step=1.0, **answering("capacity"))
    if len(upload.capacities) > 1 and in_use:
        now = current_instance().capacity
        st.selectbox(
            "Capacities in the file",
            upload.capacities,
            format_func=amount,
            **bound(
                "upload_capacities",
                now if now in upload.capacities else None,
                lambda chosen: set_capacity(now if chosen is None else chosen),
            ),
        )
    if "symmetric" in upload.open_choices:
        st.segmented_control(
            "A pair earns",
            _SYMMETRIC,
            format_func=_SYMMETRIC.__getitem__,
            required=True,
            width="stretch",
            help="The table gives each pair twice. In the paper's z = x'Px, it earns both cells.",
            **answering("symmetric", "sum"),
        )
    if "decimal" in upload.open_choices:
        st.segmented_control(
            "Decimal mark",
            _DECIMALS,
            format_func=_DECIMALS.__getitem__,
            width="stretch",
            **answering("decimal"),
        )
    if "encoding" in upload.open_choices:
        st.selectbox(
            "Encoding",
            CODE_PAGES,
            index=None,
            format_func=lambda page: f"{CODE_PAGES[page]} ({page})",
            **answering("encoding"),
        )
    if "pairs" in upload.open_choices or upload.pairs:
        _pairs_file(upload)


def _pairs_file(upload: Upload) -> None:
    key = f"pairs_file_{upload.id}"

    def take() -> None:
        given = st.session_state[key]
        upload.pairs = None if given is None else File(given.name, given.getvalue())
        upload.unread = True

    about = "A list headed item 1, item 2, profit; or a matrix with names on two sides."
    st.file_uploader("Pair profits, if in a second file", help=about, key=key, on_change=take)


def _templates() -> None:
    with st.expander("Templates to fill in"):
        for name, (about, make) in TEMPLATES.items():
            st.download_button(about, make, name, type="tertiary", on_click="ignore")
