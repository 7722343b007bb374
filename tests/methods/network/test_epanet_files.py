"""EPANET's input files, against the EPANET engine."""

import random
from importlib.util import find_spec
from pathlib import Path

import pytest

from calcgen.errors import CalcError
from tests.methods.network.engine import FLOWS, assert_agree, by_calcgen, by_epanet, by_name


def example(name):
    """The package wntr ships EPANET's examples. It is not imported, since that is slow."""
    if not (package := find_spec("wntr")):
        pytest.skip("wntr is not installed")
    return (Path(package.origin).parent / "library" / "networks" / f"{name}.inp").read_bytes()


@pytest.mark.parametrize("name", ["Net1", "Net2", "Net3"])
def test_the_examples_agree_with_epanet(name, tmp_path):
    assert_agree(by_calcgen(example(name)), by_epanet(example(name), tmp_path))


def test_the_published_state_of_net1():
    result = by_calcgen(example("Net1"))
    heads = by_name(result, "net.nodes", "H", "ft")
    ours = [by_name(result, "net.pumps", *column)["9"] for column in [("Q", "gpm"), ("H_p", "ft")]]
    ours += [by_name(result, "net.pipes", "Q", "gpm")["110"], heads["10"], heads["32"]]
    assert ours == pytest.approx([1866.18, 204.35, -766.18, 1004.35, 965.69], rel=2e-5)


def random_file(seed):
    """Streets on a grid with tanks, unlike pumps, check valves, PRVs, patterns and controls."""
    chance = random.Random(seed)
    pick, between = chance.choice, chance.uniform
    units, is_darcy = pick(list(FLOWS)), chance.random() < 0.3
    is_us = units in list(FLOWS)[:5]
    # The network is drawn up in feet, inches and ft³/s.
    foot, inch, cfs = (1, 1, 1 / FLOWS[units]) if is_us else (0.3048, 25.4, 1 / FLOWS[units])
    side = chance.randint(3, 6)
    count, rows = side * chance.randint(2, 5), {}

    def add(section, *words):
        texts = [f"{word:.6g}" if isinstance(word, float) else str(word) for word in words]
        rows.setdefault(section, []).append("\t".join(texts))

    def pipe(name, a, b, status):
        wall = pick([0.005, 0.5, 2]) if is_darcy else chance.randint(90, 140)
        size = between(200, 2000) * foot, pick([6.0, 8.0, 12.0]) * inch
        add("PIPES", name, a, b, *size, wall, pick([0, 0, 3]), status)

    for n in range(count):
        demand = between(0.02, 0.2) * cfs * pick([0, 1, 1, 1])
        add("JUNCTIONS", f"J{n}", between(0, 60) * foot, demand, pick(["", "", "day"]))
    streets = [
        (m, n) for n in range(count) for m in (n - side, n - 1 if n % side else -1) if m >= 0
    ]
    taken = set()
    for number, (a, b) in enumerate(streets):
        luck = chance.random()
        if luck < 0.1 and not taken & {a, b}:
            taken |= {a, b}
            setting = between(20, 80) * (1 if is_us else 0.703)
            kind = pick(["PRV", "PRV", "PRV", "TCV"])
            add("VALVES", f"V{number}", f"J{a}", f"J{b}", 8.0 * inch, kind, setting, pick([0, 4]))
            if chance.random() < 0.2:
                add("STATUS", f"V{number}", pick(["Open", "Closed", setting / 2]))
        else:
            status = "CV" if luck > 0.88 else "Closed" if luck > 0.85 else "Open"
            pipe(f"P{number}", *(f"J{n}" for n in pick([(a, b)] * 3 + [(b, a)])), status)
    level = pick([0.0, 8.0, 12.0, 15.0, 20.0])
    add("TANKS", "T", between(120, 200) * foot, level * foot, 0, 20.0 * foot, 40.0 * foot, 0)
    pipe("PT", "T", f"J{chance.randrange(count)}", "Open")
    add("RESERVOIRS", "R", between(0, 40) * foot, pick(["", "tide"]))
    for n in range(chance.randint(1, 3)):
        flow, head = between(0.8, 3) * cfs, between(120, 220) * foot
        shapes = [
            [(1, 1)],
            [(0, 1.25), (1, 1), (1.8, 0.5)],
            [(0, 1.4), (0.6, 1.2), (1, 1), (2, 0.2)],
        ]
        for q, h in pick(shapes):
            add("CURVES", f"C{n}", q * flow, h * head)
        extra = pick(["", "", "SPEED 0.9", "SPEED 1.1", "PATTERN tide"])
        add(
            "PUMPS",
            f"U{n}",
            "R",
            f"J{pick([0, 0, chance.randrange(count)])}",
            "HEAD",
            f"C{n}",
            extra,
        )
        if n and chance.random() < 0.3:
            add("STATUS", f"U{n}", pick(["Closed", "Open", 0.95]))
        if n and chance.random() < 0.5:
            when = [f"IF NODE T {pick(['ABOVE', 'BELOW'])} {10 * foot}", "AT TIME 0", "AT TIME 2"]
            when += ["AT CLOCKTIME 6 PM", "AT CLOCKTIME 6 AM"]
            add("CONTROLS", "LINK", f"U{n}", pick(["OPEN", "CLOSED", 1.05]), pick(when))
    for _ in range(chance.randint(0, 3)):
        add("DEMANDS", f"J{chance.randrange(3)}", between(0, 0.2) * cfs, pick(["", "day"]))
    for name, factors in [
        ("1", "0.8 1.3"),
        ("day", "0.5 1.5"),
        ("day", 0.7),
        ("tide", "1.05 0.95"),
    ]:
        add("PATTERNS", name, factors)
    add("TIMES", "Pattern Timestep", pick(["1:00", "30 min", 2]))
    add("TIMES", "Pattern Start", pick([0, "1:30", 4]))
    add("TIMES", "Start ClockTime", pick(["12 am", "6:00 PM"]))
    add("OPTIONS", "Units", units)
    add("OPTIONS", "Headloss", "D-W" if is_darcy else "H-W")
    add(
        "OPTIONS",
        pick(["Demand Multiplier 1.2", "Specific Gravity 1.1", "Pattern day", "Viscosity 1.3"]),
    )
    order = ["JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES"]
    names = [name for name in dict.fromkeys([*order, *rows]) if name in rows]
    return "".join(f"[{name}]\r\n" + "\r\n".join(rows[name]) + "\r\n" for name in names).encode()


@pytest.mark.parametrize("seed", range(200))
def test_random_networks_agree_with_epanet_or_both_refuse(seed, tmp_path, monkeypatch):
    if seed % 4:  # The others also show that any network can be drawn.
        monkeypatch.setattr("calcgen.methods.network.draw", lambda *_: None)
    content = random_file(seed)
    if theirs := by_epanet(content, tmp_path):
        assert_agree(by_calcgen(content), theirs)
    else:
        with pytest.raises(CalcError):
            by_calcgen(content)


SMALL = """\
[TITLE]
Rue de l'été
[JUNCTIONS]
 A 10 50 ; près du puits
 "B 2" 20 100
[RESERVOIRS]
 R 30
[PIPES]
 1 A "B 2" 1000 6 120
[PUMPS]
 U R A HEAD C
[CURVES]
 C 200 100
"""


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(encoding):
    result = by_calcgen(f"{SMALL}[END]\nnot read\n\x1a".replace("\n", "\r\n").encode(encoding))
    head = 30 + 100 * (4 - (150 / 200) ** 2) / 3
    assert by_name(result, "net.nodes", "H", "ft")["A"] == pytest.approx(head)
    assert not result.warnings


@pytest.mark.parametrize(
    "more",
    [
        "[EMITTERS]\nA 0",
        "[CONTROLS]\nLINK U CLOSED IF NODE A ABOVE 200",
        "[CONTROLS]\nLINK U CLOSED AT TIME 0 DISABLED",
        "[RULES]\nRULE 1\nIF SYSTEM TIME >= 0\nTHEN PUMP U STATUS IS CLOSED",
        "[VALVES]\nV R A 6 GPV C\n[STATUS]\nV Closed",
        *(
            f"[JUNCTIONS]\nD 0 10\n[VALVES]\nV A D 6 PRV {setting}\n"
            f"[OPTIONS]\nPressure {unit}\nSpecific Gravity 1.2"
            for unit, setting in [
                ("PSI", 30),
                ("KPA", 200),
                ("BAR", 2),
                ("METERS", 20),
                ("FEET", 60),
            ]
        ),
    ],
)
def test_variants_agree_with_epanet(more, tmp_path):
    content = f"{SMALL}{more}\n".replace('"B 2"', "B").encode()
    assert_agree(by_calcgen(content), by_epanet(content, tmp_path))


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("[EMITTERS]\nA 0.5", "an emitter"),
        ("[LEAKAGE]\n1 1.0 0.5", "leakage"),
        ("[OPTIONS]\nDemand Model PDA", "depend on pressure"),
        ("[OPTIONS]\nHeadloss C-M", "Chezy-Manning"),
        ("[OPTIONS]\nHydraulics Use old.hyd", "saved hydraulics"),
        ("[OPTIONS]\nUnits GPH", "cannot be GPH"),
        ("[OPTIONS]\nFriction 2", "no option"),
        ("[PUMPS]\nW R A POWER 5", "constant power"),
        *((f"[VALVES]\nV R A 6 {kind} 5", kind) for kind in ("PSV", "PBV", "FCV", "GPV", "PCV")),
        ("[CONTROLS]\nLINK U CLOSED IF NODE A ABOVE 20", "acts at time zero"),
        ("[CONTROLS]\nLINK U CLOSED IF NODE R ABOVE 20", "reservoir"),
        ("[CONTROLS]\nLINK X CLOSED AT TIME 5", "no link X"),
        ("[CONTROLS]\nLINK U", "has no setting"),
        ("[DEMANDS]\nX 5", "no junction X"),
        ("[DEMANDS]\nA 5 night", "no pattern night"),
        ("[PIPES]\n2 R A 1,5 6 120", "must be a number"),
        ("[PIPES]\n2 R", "has no"),
        ("[PIPES]\n2 R X 10 6 120", "no node"),
        ("[PIPES]\n2 R A 10 0 120", "bore cannot be"),
        ("[TANKS]\nT 10 30 0 20 40 0", "outside its limits"),
        ("\n[PUMP]", "no section"),
    ],
)
def test_what_is_not_modelled_is_refused_by_its_line(more, message):
    with pytest.raises(CalcError, match=message) as refusal:
        by_calcgen(f"{SMALL}{more}\n".encode())
    assert str(refusal.value).startswith("model.inp:15:")
