"""NQEA Lab. Start it with ``nqea app`` or ``streamlit run app.py``."""

from nqea.ui.shell import open_app

open_app()
