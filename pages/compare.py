"""Which settings or algorithms are better, and is the difference real?"""

from nqea.ui.compare.page import render
from nqea.ui.shell import open_page

open_page(render)
