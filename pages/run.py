"""What does the search do, right now, with these settings?"""

from nqea.ui.run.page import render
from nqea.ui.shell import open_page

open_page(render)
