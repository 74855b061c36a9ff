"""How does a quantum-inspired evolutionary algorithm work?"""

from nqea.ui.learn.page import render
from nqea.ui.shell import open_page

open_page(render)
