"""The player and `repeat` in Chromium: from an input to a painted picture, and frames a second."""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import BrowserContext, Locator

from survperm.course.player import _subject, watch
from tools import _browser
from tools._player import press, write_notebook, write_page

CASES = [["iid"], ["pseudo"], ["studentized"], ["signflip"], ["iid", "pseudo"]]
ROWS_EACH = 20  # in each of 20 clusters, which doubles the player's own sample
CHANGES = 21
REPEATS = [
    "",
    'methods=["studentized", "signflip"]',
    'methods=["pseudo", "studentized"], dealt="person", sliders=["size_spread", "delta"]',
]

# A message posted from a frame's callback arrives once that frame has been painted.
_UNTIL_PAINTED = """async (player, { changes, button, sliders }) => {
    const painted = () => new Promise((done) => requestAnimationFrame(() => {
        const channel = new MessageChannel();
        channel.port1.onmessage = done;
        channel.port2.postMessage(0);
    }));
    const redrawn = (act) => new Promise((done) => {
        const observer = new MutationObserver(() => { observer.disconnect(); done(); });
        const picture = player.querySelector('.sp-piles, .sp-many');
        observer.observe(picture, { childList: true, subtree: true });
        act();
    }).then(painted);
    const click = (name) =>
        [...player.querySelectorAll('button')].find((each) => each.textContent === name).click();
    const slide = (name) => {
        const slider = player.querySelector(`input[aria-label='${name}']`);
        slider.value = (Number(slider.value) + 1) % (Number(slider.max) + 1);
        slider.dispatchEvent(new Event('input', { bubbles: true }));
    };
    const times = [];
    for (let change = 0; change < changes; change++) {
        if (button) click('Reset');
        await new Promise((done) => setTimeout(done, 100));
        const start = performance.now();
        await redrawn(() => button ? click(button) : slide(sliders[change % sliders.length]));
        times.push(performance.now() - start);
    }
    return times;
}"""

_UNTIL_SHOWN = """async (code) => {
    jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource(code);
    const start = performance.now();
    void jupyterapp.commands.execute('notebook:run-all-cells');
    while (!document.querySelector('.sp-dot')) await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""

# Only frames that change the picture count, or the pauses for reading would flatter the rate.
_FRAME_TIMES = """async (player, name) => {
    let hasMoved = false;
    const observer = new MutationObserver(() => { hasMoved = true; });
    observer.observe(player, { childList: true, subtree: true });
    [...player.querySelectorAll('button')].find((each) => each.textContent === name).click();
    const times = [];
    for (let last = await new Promise(requestAnimationFrame); player.dataset.state === 'moving';) {
        const now = await new Promise(requestAnimationFrame);
        if (hasMoved) times.push(now - last);
        [last, hasMoved] = [now, false];
    }
    observer.disconnect();
    return times;
}"""


def delay(player: Locator, button: str | None = None) -> str:
    """The median time to a painted picture, from this button or else from the first slider."""
    player.page.emulate_media(reduced_motion="reduce")  # the finished picture, not the first frame
    press(player, "Shuffle 1,000")
    return median_delay(player, ["Clustering"], button)


def median_delay(player: Locator, sliders: list[str], button: str | None = None) -> str:
    options = {"changes": CHANGES, "button": button, "sliders": sliders}
    return f"{statistics.median(player.evaluate(_UNTIL_PAINTED, options)):.0f} ms"


def frame_rates(player: Locator, buttons: list[str]) -> str:
    player.page.emulate_media(reduced_motion="no-preference")
    press(player, "Reset")
    times = (player.evaluate(_FRAME_TIMES, button) for button in buttons)
    return ", ".join(f"{1000 / statistics.mean(each):.0f}" for each in times)


def python_time(methods: list[str]) -> str:
    """The processor time that the kernel spends on one position of a slider."""
    player = watch(methods=methods)
    start = time.process_time()
    for change in range(CHANGES):
        player._settings = player._settings | {"delta": (change + 1) / CHANGES}
    return f"{1000 * (time.process_time() - start) / CHANGES:.0f} ms"


def many_surveys(browser: BrowserContext, lab: _browser.Lab, folder: Path) -> None:
    print(
        "\n| `repeat`, 500 surveys | First picture | A drag of δ | Two sliders in turn "
        "| Frames a second: once, 10, all |\n|---|---|---|---|---|"
    )
    for number, arguments in enumerate(REPEATS):
        notebook = f"repeat_{number}.ipynb"
        write_notebook(folder / notebook, "from survperm import course")
        with _browser.executed_notebook(browser, lab, notebook) as page:
            first = page.evaluate(_UNTIL_SHOWN, f"course.repeat({arguments})")
            view = page.locator(".survperm-player")
            rates = frame_rates(view, ["Survey once", "Survey 10", "Survey all 500"])
            other = "Unequal sizes" if "size_spread" in arguments else "Clustering"
            cells = [f"{first / 1000:.1f} s", median_delay(view, ["True effect δ"])]
            cells += [median_delay(view, [other, "True effect δ"]), rates]
        print(f"| `repeat({arguments})` | {' | '.join(cells)} |", flush=True)


def main() -> None:
    if _browser.CHROMIUM is None:
        print(f"Skipped: {_browser.NO_CHROMIUM}.")
        return
    _subject._ROWS_EACH = ROWS_EACH
    setup = f"from survperm.course.player import _subject, watch\n_subject._ROWS_EACH = {ROWS_EACH}"
    print(
        "| Methods | Slider, through the kernel | Python's part of that | Slider, on a web page "
        "| Shuffle 1,000 | Frames a second: once, 10, 1,000 |\n|---|---|---|---|---|---|"
    )
    with (
        TemporaryDirectory() as name,
        _browser.running_lab(folder := Path(name)) as lab,
        _browser.chromium(height=1080) as browser,
    ):
        for methods in CASES:
            with browser.new_page() as page:
                page.goto(write_page(folder, watch(methods=methods)))
                on_a_page = delay(page.locator(".survperm-player"))
            notebook = f"{'_'.join(methods)}.ipynb"
            write_notebook(folder / notebook, f"{setup}\nwatch(methods={methods})")
            with _browser.executed_notebook(browser, lab, notebook) as page:
                player = page.locator(".survperm-player")
                player.get_by_text("400 rows").first.wait_for()
                cells = [delay(player), python_time(methods), on_a_page]
                buttons = ["Shuffle once", "Shuffle 10", "Shuffle 1,000"]
                cells += [delay(player, buttons[-1]), frame_rates(player, buttons)]
            print(f"| {' and '.join(methods)} | {' | '.join(cells)} |", flush=True)
        many_surveys(browser, lab, folder)
