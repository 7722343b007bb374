"""A preview in a process of its own, and a real browser."""

import http.client
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest


@contextmanager
def previewing(*arguments):
    """Gives the address that `calcgen preview` prints."""
    program = "import sys, calcgen.cli; sys.exit(calcgen.cli.main())"
    command = [sys.executable, "-c", program, "preview", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


def get(url, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
    try:
        connection.request(method, path, headers=headers)
        answer = connection.getresponse()
        return SimpleNamespace(status=answer.status, headers=answer.headers, body=answer.read())
    finally:
        connection.close()


@contextmanager
def chromium():
    """The installed browser, which can look up no name and so reach nothing but the preview."""
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (browser and driver):
        pytest.skip("chromium or chromedriver is not installed")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in (
        "--headless=new",
        "--window-size=1400,900",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ):
        options.add_argument(flag)
    if os.name == "posix":  # Chromium's sandbox does not start in most containers.
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        yield session


def text_of(browser, selector):
    script = "return document.querySelector(arguments[0])?.innerText ?? ''"
    return " ".join(browser.execute_script(script, selector).split())


def wait_for(browser, selector, text):
    from selenium.webdriver.support.wait import WebDriverWait

    waiting = WebDriverWait(browser, 60, 0.02)
    waiting.until(lambda _: text in text_of(browser, selector), f"no {text} in {selector}")
