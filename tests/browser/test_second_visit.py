"""A saved notebook, opened again in real JupyterLab: stills where its widgets have gone."""

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from tools._browser import executed_notebook, wait_for_kernel

PATIENT = {"timeout": 120_000}
VIEW = "application/vnd.jupyter.widget-view+json"
STILL = "application/vnd.survperm.still+json"
# Each widget's cell, and the class of its root when it is live.
WIDGETS = {
    "course.watch(methods='iid')": ".survperm-player",
    "course.explore('two_p_values')": ".survperm-explorer",
    "course.survey_form()": ".survperm-form",
}


def output_of(page, source):
    index = list(WIDGETS).index(source)
    page.evaluate(f"jupyterapp.shell.currentWidget.content.scrollToItem({index}, 'start')")
    return page.locator(f".jp-Cell[data-windowed-list-index='{index}']:visible .jp-OutputArea")


def expect_live(page):
    for source, root in WIDGETS.items():
        output = output_of(page, source)
        expect(output.locator(root)).to_be_visible(**PATIENT)
        expect(output).not_to_contain_text("run the cell")


def expect_stills(page, sources):
    for source in sources:
        output = output_of(page, source)
        expect(output.get_by_text("run the cell")).to_be_in_viewport(**PATIENT)
        if "form" not in source:
            expect(output.get_by_role("img")).to_be_in_viewport()
            assert output.get_by_role("img").evaluate("image => image.naturalWidth") > 300
    expect(page.get_by_text("model not found")).to_have_count(0)


def command(page, name):
    page.evaluate(f"jupyterapp.commands.execute('{name}').then(() => null)")


def test_widgets_are_live_while_their_kernel_is_and_stills_afterwards(browser, lab, lab_folder):
    path = lab_folder / "again.ipynb"
    cells = [new_code_cell(f"from survperm import course\n{source}") for source in WIDGETS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), path)
    with executed_notebook(browser, lab, path.name) as page:
        expect_live(page)
        command(page, "docmanager:save")
        saved = nbformat.read(path, 4)

        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        expect_stills(page, [each for each in WIDGETS if "explore" in each or "form" in each])

        page.reload()
        wait_for_kernel(page)
        expect_stills(page, WIDGETS)

        # Earlier editions saved the same, but for the mark. Jupyter signed it, as it does here.
        for cell in saved.cells:
            cell.outputs[0].data.pop(STILL, None)
            cell.metadata.trusted = True
        page.evaluate(
            """async (content) => {
                const model = {type: 'notebook', format: 'json', content};
                await jupyterapp.serviceManager.contents.save('earlier.ipynb', model);
                await jupyterapp.commands.execute('docmanager:open', {path: 'earlier.ipynb'});
            }""",
            saved,
        )
        page.wait_for_function(
            "() => jupyterapp.shell.currentWidget.context.path === 'earlier.ipynb'"
        )
        wait_for_kernel(page)
        assert page.evaluate("jupyterapp.shell.currentWidget.model.cells.get(0).trusted")
        expect_stills(page, WIDGETS)
        command(page, "notebook:run-all-cells")
        expect_live(page)

        # With the kernel still there, the stills give way. Drawing the widgets is then JupyterLab's
        # job, which it gives up on a busy computer.
        command(page, "docmanager:save")
        page.goto(f"{lab.url}lab/tree/earlier.ipynb?reset")
        wait_for_kernel(page)
        page.wait_for_function(
            """(view) => jupyterapp.shell.currentWidget.model.toJSON().cells
                .every((cell) => view in cell.outputs[0].data)""",
            arg=VIEW,
        )
        expect(page.get_by_text("run the cell")).to_have_count(0)
