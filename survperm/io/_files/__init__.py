"""Users' own files, from bytes to a result.

`_text`, `_workbook` and `_statistical` each turn a format into `Cells`; `_grid` finds the table
for the first two. `_numbers` and `_labels` give the cells their meaning, and `_survey` joins the
steps. `_analysis` runs the test for the command and the form.

Messages and notes put an option between backticks, spelt as in Python, so that `_wording` can
respell it for the command or the form.
"""
