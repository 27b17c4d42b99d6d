"""The pages in Firefox and WebKit: the player, many surveys and an explorer respond."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from survperm.course.copies import shipped_lessons
from tools.site._visit import PATIENCE


def program(name):
    return shutil.which(name) or pytest.skip(f"no {name} on PATH")


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr")
    options.add_argument("-headless")
    # It then finds no host but loopback, and so makes no request of its own.
    options.set_preference("network.dns.disabled", True)
    options.set_preference("network.proxy.type", 0)
    return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver")))


def webkit():
    if "DISPLAY" not in os.environ:
        pytest.skip("WebKit needs a display, such as xvfb-run gives")
    # Without a graphics card it would imitate one, slowly.
    environment = os.environ | {"WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    service = webdriver.WebKitGTKService(program("WebKitWebDriver"), env=environment)
    return webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service)


@pytest.fixture(scope="module", params=[firefox, webkit])
def driver(request):
    with request.param() as driver:
        driver.implicitly_wait(PATIENCE / 1000)
        yield driver


def first(driver, host, call, selector):
    """The first such widget of the first lesson that has one, in view."""
    name = next(
        name
        for name, lesson in shipped_lessons().items()
        if any(cell.cell_type == "code" and call in cell.source for cell in lesson.cells)
    )
    driver.get(host.url + name.replace(".ipynb", ".html"))
    widget = driver.find_element(By.CSS_SELECTOR, selector)
    driver.execute_script("arguments[0].scrollIntoView({behavior: 'instant'})", widget)
    return widget


def wait_until(driver, condition):
    WebDriverWait(driver, PATIENCE / 1000, poll_frequency=0.1).until(lambda _: condition())


def press(widget, label):
    widget.find_element(By.XPATH, f".//button[contains(., '{label}')]").send_keys(Keys.ENTER)


def change_a_control(widget):
    """Send the first slider or list to its far end."""
    control = widget.find_element(By.CSS_SELECTOR, ":is([type=range], select):enabled")
    before = control.get_property("value")
    control.send_keys(Keys.END)
    if control.get_property("value") == before:
        control.send_keys(Keys.HOME)


def test_the_player_piles_up_shuffles(driver, host):
    player = first(driver, host, "course.watch(", ".survperm-player:not(.sp-repeat)")
    press(player, "Shuffle 1,000")
    wait_until(driver, lambda: "of 1,000" in player.text)  # only visible text counts


def test_many_surveys_follow_a_slider(driver, host):
    view = first(driver, host, "course.repeat(", ".sp-repeat")
    press(view, "Survey all")
    status = view.find_element(By.CSS_SELECTOR, "[role=status]")
    wait_until(driver, lambda: "of 500 surveys" in status.get_property("textContent"))
    reading = status.get_property("textContent")
    change_a_control(view)
    wait_until(driver, lambda: status.get_property("textContent") != reading)
    assert "of 500" in view.text


def test_an_explorer_follows_a_control(driver, host):
    explorer = first(driver, host, "course.explore(", "figure.explorer")
    picture = explorer.find_element(By.TAG_NAME, "img")
    status = explorer.find_element(By.CSS_SELECTOR, "[role=status]")
    wait_until(driver, lambda: picture.get_property("naturalWidth"))
    address, reading = picture.get_property("currentSrc"), status.text
    change_a_control(explorer)
    wait_until(driver, lambda: status.text not in ("", reading))
    wait_until(driver, lambda: picture.get_property("currentSrc") != address)
    wait_until(driver, lambda: picture.get_property("complete"))
    assert picture.is_displayed() and picture.get_property("naturalWidth")
