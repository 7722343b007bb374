"""The benchmark: every workload in turn, several times, with medians, ratios and peak memory.

It needs Linux, npm, Chromium and its driver. The peer is installed under build/bench.
"""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

import workloads
from timing import CALCGEN, Taken, enter_to_page, in_browser, save_to_page, timed

ROUNDS = 5
RECORDS = 40
HERE = Path(__file__).resolve().parent
PEER = HERE.parents[1] / "build" / "bench"
# A workload, the one that it is set against, and the most that their ratio may be.
TARGETS = [
    ("build", "efficalc", 0.33),
    ("run", "efficalc", 0.15),
    ("preview", "efficalc", 0.08),
    ("open, Enter to page", "efficalc", 0.04),
    ("1000 equations", "100 equations", 10),
    ("2000 rows", "200 rows", 10),
    ("200 pages", "20 pages", 10),
    ("10000 steps", "1000 steps", 10),
    ("50 beams", "5 beams", 10),
    ("run, 10000 cases", "run", 3),
    ("run, 10000 steps", "run, 10 steps", 3),
    ("run, 1012 pipes", "run, 7 pipes", 5),
    ("run, 1012 pipes and 10 pumps", "run, 1012 pipes", 2),
    ("verify, Kingston", "build, Kingston", 0.7),
    ("sign less signature", "build, Kingston", 0.7),
    ("register, two cores", "register, one core", 1 / 1.7),
]


def install_peer() -> list[object]:
    python, mathjax = PEER / "bin/python", PEER / "node_modules/mathjax/es5/tex-mml-chtml.js"
    if not mathjax.exists():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
        pip = [python, "-m", "pip", "install", "--quiet", "efficalc==1.2.7", "matplotlib"]
        subprocess.run(pip, check=True)
        subprocess.run(
            ["npm", "install", "--silent", "--prefix", PEER, "mathjax@3.2.2"], check=True
        )
    return [python, HERE / "peer.py", mathjax, PEER / "peer.pdf"]


def build(folder: Path) -> Taken:
    shutil.rmtree(folder / "build", ignore_errors=True)
    return timed([CALCGEN, "build", folder])


def sign(checked: Path, keys: Path) -> Taken:
    record = shutil.copy(checked, checked.with_name("signing.pdf"))
    return timed([CALCGEN, "sign", record, "--as", "approver", "--key", keys / "approver.p12"])


def preview_time(root: Path) -> Taken:
    """The middle of three edits, after one that loads what the page needs."""
    folder = workloads.six_flows(Path(tempfile.mkdtemp(dir=root), "preview"))
    lengths = ["500 m", *(f"{511.25 + step} m" for step in range(4))]
    taken = []
    with in_browser("preview", folder) as browser:
        for old, new in pairwise(lengths):
            time.sleep(1)
            taken.append(save_to_page(browser, folder / "calc.yaml", old, new).seconds)
    return Taken(median(taken[1:]))


def enter_time(root: Path) -> Taken:
    folder = workloads.six_flows(Path(tempfile.mkdtemp(dir=root), "open"))
    os.environ["CALCGEN_HOME"] = str(folder.with_name("home"))
    taken = []
    with in_browser("open", folder, "--no-browser") as browser:
        for step in range(4):
            browser.find_element("css selector", "[data-figure]:not(.outdated) svg")
            time.sleep(1)
            taken.append(enter_to_page(browser, "L", f"{511.25 + step} m").seconds)
    return Taken(median(taken[1:]))


def record_jobs(root: Path, keys: Path) -> dict[str, Callable[[], Taken]]:
    """The small record shows what the signature itself takes: its sign, less its verify."""
    found = {"build, Kingston": partial(build, workloads.kingston(root / "draft"))}
    for name, project in {
        "Kingston": workloads.kingston(root / "kingston"),
        "small": workloads.equations(root / "small", 2),
    }.items():
        record, checked = workloads.issued(project, keys)
        verify = [CALCGEN, "verify", record, "--trust", keys, "--strict"]
        found[f"verify, {name}"] = partial(timed, verify)
        found[f"sign, {name}"] = partial(sign, checked, keys)
    return found


def jobs(root: Path) -> dict[str, Callable[[], Taken]]:
    six_flows = workloads.six_flows(root / "six")
    found = {"efficalc": partial(timed, install_peer()), "build": partial(build, six_flows)}
    # Each is timed beside the peer, since a machine's speed drifts within minutes.
    found["open, Enter to page"] = partial(enter_time, root)
    found["preview"] = partial(preview_time, root)
    found["--help"] = partial(timed, [CALCGEN, "--help"])
    for name, folder in {
        "run": six_flows,
        "run, 10000 cases": workloads.cases(root / "cases", 10_000),
        **{
            f"run, {count} steps": workloads.stepped(root / f"steps{count}", count)
            for count in (10, 5000, 10_000)
        },
        "run, 7 pipes": workloads.example(root / "loops", "two-loops"),
        "run, 1012 pipes": workloads.grid_network(root / "grid", 23),
        "run, 1012 pipes and 10 pumps": workloads.grid_network(root / "pumped", 23, 10),
    }.items():
        found[name] = partial(timed, [CALCGEN, "run", folder])
    for what, (make, least) in {
        "equations": (workloads.equations, 100),
        "rows": (workloads.rows, 200),
        "pages": (workloads.attached, 20),
        "steps": (workloads.stepped, 1000),
        "beams": (workloads.beams, 5),
    }.items():
        for count in (least, 10 * least):
            found[f"{count} {what}"] = partial(build, make(root / f"{count} {what}", count))
    certificates = workloads.make_keys(root / "keys")
    found |= record_jobs(root, certificates)
    plant = workloads.plant(root / "plant", RECORDS, certificates)
    register = [CALCGEN, "register", plant, "--verify", "--trust", certificates]
    cores = sorted(os.sched_getaffinity(0))
    found["register, one core"] = partial(timed, register, set(cores[:1]))
    found["register, two cores"] = partial(timed, register, set(cores[:2]))
    return found


def report(taken: dict[str, list[Taken]]) -> None:
    seconds = {name: median(each.seconds for each in runs) for name, runs in taken.items()}
    signature = seconds["sign, small"] - seconds["verify, small"]
    seconds["sign less signature"] = seconds["sign, Kingston"] - signature
    print(f"\n{'Work':24}{'Median, s':>10}{'Peak, MB':>10}")
    for name, runs in taken.items():
        memory = max(each.memory for each in runs)
        print(f"{name:24}{seconds[name]:10.3f}" + (f"{memory:10.0f}" if memory else ""))
    print(f"\n{'Ratio':46}{'Found':>8}{'Target':>8}")
    for name, other, most in TARGETS:
        ratio = seconds[name] / seconds[other]
        verdict = "met" if ratio <= most else "MISSED"
        print(f"{f'{name} / {other}':46}{ratio:8.3f}{most:8.3g}  {verdict}")


def main() -> None:
    compileall.compile_dir(HERE.parents[1] / "calcgen", quiet=1)  # As any install does.
    with tempfile.TemporaryDirectory() as folder:
        work = jobs(Path(folder))
        work["efficalc"](), work["build"]()  # The system's disk cache, for both alike.
        taken: dict[str, list[Taken]] = {name: [] for name in work}
        for turn in range(ROUNDS):
            print(f"Round {turn + 1} of {ROUNDS}", flush=True)
            for name, job in work.items():
                taken[name].append(job())
    report(taken)


if __name__ == "__main__":
    main()
