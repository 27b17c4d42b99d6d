"""Users' own files, from bytes to a result.

`_text`, `_workbook` and `_statistical` each turn a format into `Cells`; `_header` and `_grid` find
the table for the first two. `_missing`, `_numbers` and `_labels` give the cells their meaning, as
`_roles` directs, and `_survey` joins the steps. `_analysis` runs a `_request` from the command or
the form.

Messages and notes put an option between backticks, spelt as in Python, so that `_wording` can
respell it for the command or the form.
"""
