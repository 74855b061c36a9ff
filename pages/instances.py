"""What problem am I solving?"""

from nqea.ui.instances.page import render
from nqea.ui.shell import open_page

open_page(render)
