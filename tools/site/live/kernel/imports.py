"""Runs in the browser: import what every lesson needs, while the learner begins to read.

That is quicker now than in the first cell, when each import also searches the learner's files.
"""

import gc
from importlib import import_module

gc.disable()  # nearly all that an import makes is there to stay
kernel = import_module("pyodide_kernel")
# IPython completes names by itself. jedi does a little more, and would slow every start.
kernel.ipython_shell.Completer.use_jedi = False
import_module("survperm.course")
gc.freeze()
gc.enable()
