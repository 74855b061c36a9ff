"""Each claim of the paper, with its measured verdict and the chart behind it."""

from typing import Literal

import streamlit as st

from nqea.paper.claims import Finding, Standing
from nqea.paper.reproduction import FAITHFUL, Reproduction
from nqea.plots.paper.evidence import evidence
from nqea.ui.chart import chart

_BADGES: dict[Standing, Literal["green", "yellow", "gray", "red"]] = {
    "Holds": "green",
    "Nearly holds": "yellow",
    "Unclear": "gray",
    "Does not hold": "red",
}


def claims(work: Reproduction) -> None:
    st.subheader("The paper's four claims", anchor=False)
    cells = [cell for _ in range(2) for cell in st.columns(2, border=True, gap="small")]
    for number, (claim, measured) in enumerate(evidence(work).items(), 1):
        with cells[number - 1].container(gap="xsmall", key=f"claim-{number}"):
            st.markdown(f"**{claim}**")
            if measured is None:
                st.badge("Being measured", color="gray")
                continue
            for finding in measured.findings:
                if finding.reading == FAITHFUL:
                    _verdict(finding, "")
            if measured.elsewhere:
                st.markdown(measured.elsewhere)
            chart(measured.figure, f"claim-{number}")
            st.caption(unbroken(measured.method))
            with st.expander("Verdicts for the other readings"):
                for finding in measured.findings:
                    if finding.reading != FAITHFUL:
                        _verdict(finding, f"**{finding.reading}**  \n")


def unbroken(text: str) -> str:
    """No line starts with the % of a figure."""
    return text.replace(" %", "\u00a0%")


def _verdict(finding: Finding, heading: str) -> None:
    badge = f":{_BADGES[finding.standing]}-badge[{finding.standing}]"
    st.markdown(f"{heading}{badge} {unbroken(finding.evidence)}")
