"""What the explorers and the form both need from the browser: dropdowns that work."""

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


def style_and_script(css: str = "", script: str = "") -> str:
    """HTML for a widget inside the box. The script finds the box under the name `box`."""
    # A widget's HTML runs no <script>, but it does run the handler of a style that has loaded.
    return f'<style onload="{escape(_SCRIPT + script)}">{_CSS}{css}</style>'
