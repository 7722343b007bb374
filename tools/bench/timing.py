"""Times whole processes."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from selenium import webdriver

CALCGEN = Path(sys.executable).with_name("calcgen")
# Resolves once the page has been painted with the new figure in it.
_WATCH = """
const wanted = arguments[0];
window.painted = new Promise(done => new MutationObserver(() => {
  if (document.body.textContent.includes(wanted))
    requestAnimationFrame(() => setTimeout(() => done(Date.now())));
}).observe(document.body, {childList: true, subtree: true}));
"""


@dataclass(frozen=True)
class Taken:
    seconds: float
    # Of the largest single process, in MB.
    memory: float = 0


def timed(command: Sequence[object], cores: set[int] | None = None) -> Taken:
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=(lambda: os.sched_setaffinity(0, cores)) if cores else None,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Taken(time.perf_counter() - start, usage.ru_maxrss / 1024)


@contextmanager
def previewed(folder: Path) -> Iterator[webdriver.Chrome]:
    server = subprocess.Popen(
        [CALCGEN, "preview", folder, "--port", "0"], stdout=subprocess.PIPE, text=True
    )
    options = webdriver.ChromeOptions()
    for option in ("--headless", "--no-sandbox", "--disable-background-networking"):
        options.add_argument(option)
    try:
        with webdriver.Chrome(options, webdriver.ChromeService("/usr/bin/chromedriver")) as browser:
            browser.get(server.stdout.readline().split()[1])
            yield browser
    finally:
        server.terminate()


def save_to_page(browser: webdriver.Chrome, calc: Path, old: str, new: str) -> Taken:
    """From saving a changed input to Chromium's having painted the page with it."""
    text = calc.read_text(encoding="utf-8").replace(old, new)
    browser.execute_script(_WATCH, new.split()[0])
    start = time.time()
    calc.write_text(text, encoding="utf-8")
    return Taken(browser.execute_script("return window.painted") / 1000 - start)
