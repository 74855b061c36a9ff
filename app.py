"""NQEA Lab. Start it with ``nqea app`` or ``streamlit run app.py``."""

from nqea.ui.returning import welcome_back
from nqea.ui.shell import open_app

welcome_back()
open_app()
