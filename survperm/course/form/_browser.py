"""The form's style."""

from survperm.course._browser import style_and_script

# The colours are JupyterLab's own variables, so that both its themes work.
_CSS = """
.survperm-form .widget-html-content { line-height: 1.45; min-width: 0; overflow-wrap: anywhere }
.survperm-form h4 { margin: 12px 0 4px }
.survperm-form p { margin: 2px 0 }
.survperm-form th { text-align: left; vertical-align: top; padding-right: 1em; white-space: nowrap }
.survperm-form a { color: var(--jp-content-link-color); text-decoration: underline }
.survperm-form .survperm-comparisons { overflow: auto; max-height: 30em; margin-bottom: 6px }
.survperm-form .survperm-comparisons td { padding-right: 1em; white-space: nowrap }
.survperm-form pre { background: var(--jp-layout-color2); padding: 8px; white-space: pre-wrap }
.survperm-form input::placeholder { color: var(--jp-ui-font-color2); font-style: italic }
.survperm-form .survperm-error, .survperm-form .survperm-warning th {
  border-left: 4px solid var(--jp-warn-color1); padding-left: 8px; font-weight: bold }
"""

STYLE = style_and_script(_CSS)
