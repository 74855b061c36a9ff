"""Do the paper's results hold?"""

from nqea.ui.paper.page import render
from nqea.ui.shell import open_page

open_page(render)
