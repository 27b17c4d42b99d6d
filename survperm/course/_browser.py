"""What the widgets need from the browser: dropdowns that work, and a still that says so."""

from html import escape

# JupyterLab's own arrow is nearly invisible in the dark theme.
_CSS = """
:is(.survperm-explorer, .survperm-form) .widget-dropdown > select {
  appearance: auto; background-image: none }
"""

_SCRIPT = """
const box = this.closest('.survperm-explorer, .survperm-form');

// JupyterLab takes keys pressed in a list for its shortcuts: typing x would cut the cell.
box.addEventListener('focusin', ({target}) => {
  if (target.matches('select')) target.setAttribute('data-lm-suppress-shortcuts', '');
});
"""


def style_and_script(css: str = "") -> str:
    """HTML for a widget inside the box."""
    # A widget's HTML runs no <script>, but it does run the handler of a style that has loaded.
    return f'<style onload="{escape(_SCRIPT)}">{_CSS}{css}</style>'


def marked_as_still(*, outlives_python: bool = False) -> dict[str, dict[str, bool]]:
    """An entry for a widget's MIME bundle, which the course's JupyterLab extension shows.

    Where the widget is not live, the reader gets the bundle's picture and a line that says to run
    the cell. That happens at a restart too, unless the widget can still be used without Python.
    """
    return {"application/vnd.survperm.still+json": {"outlivesPython": outlives_python}}
