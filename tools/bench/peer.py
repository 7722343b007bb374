"""The benchmark's calculation in efficalc, typeset by MathJax and printed by Chromium.

usage: peer.py MATHJAX_SCRIPT OUT.pdf
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from efficalc import PI, Calculation, FigureFromMatplotlib, Heading, Input, Table, Title, log10
from efficalc import brackets as b
from efficalc.report_builder import ReportBuilder
from matplotlib.figure import Figure

FLOWS = [0.03, 0.01, 0.02, 0.04, 0.05, 0.06]


def calculation():
    Title("Pipe head loss at six flows")
    bore, length = Input("D", 0.2, "m", "Bore"), Input("L", 500, "m", "Length")
    roughness = Input(r"\epsilon", 4.5e-5, "m", "Roughness")
    rho, mu = Input(r"\rho", 998, "kg/m^3", "Density"), Input(r"\mu", 1e-3, "Pa s", "Viscosity")
    g, k = Input("g", 9.81, "m/s^2", "Gravity"), Input("K", 6.5, "", "Sum of fittings")
    z, eta = Input("z", 12, "m", "Lift"), Input(r"\eta", 0.75, "", "Pump efficiency")
    area = Calculation("A", PI * bore**2 / 4, "m^2")
    r = Calculation("r", roughness / bore)
    nu = Calculation(r"\nu", mu / rho, "m^2/s")
    rows = []
    for flow in FLOWS:
        Heading(f"Q = {flow} m3/s")
        q = Input("Q", flow, "m^3/s")
        v = Calculation("V", q / area, "m/s")
        reynolds = Calculation("Re", v * bore / nu)
        f = Calculation("f", 0.25 / log10(r / 3.7 + 5.74 / reynolds**0.9) ** 2)
        h_v = Calculation("h_v", v**2 / (2 * g), "m")
        h_f = Calculation("h_f", f * b(length / bore) * h_v, "m")
        h_m = Calculation("h_m", k * h_v, "m")
        loss = Calculation("h_L", h_f + h_m, "m")
        head = Calculation("H", z + loss, "m")
        slope = Calculation("S_f", h_f / length)
        p = Calculation("p", rho * g * loss, "Pa")
        p_h = Calculation("P_h", rho * g * q * head, "W")
        p_s = Calculation("P_s", p_h / eta, "W")
        rows.append([flow, *(x.result() for x in (v, reynolds, f, loss, slope, p, head, p_s))])
    columns = ["Q", "V", "Re", "f", "h_L", "S_f", "p", "H", "P_s"]
    Table([[f"{cell:.4g}" for cell in row] for row in rows[1:]], columns)
    for title, column in [("Total head", -2), ("Shaft power", -1)]:
        figure = Figure()
        figure.subplots().plot(FLOWS[1:], [row[column] for row in rows[1:]], marker="o")
        FigureFromMatplotlib(figure, title)


def main(mathjax, out):
    html = ReportBuilder(calculation).get_html_as_str()
    html = re.sub(r'src="https:[^"]*mathjax[^"]*"', f'src="{Path(mathjax).as_uri()}"', html)
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        page.write_text(html, encoding="utf-8")
        options = ["--headless", "--no-sandbox", "--disable-gpu", "--virtual-time-budget=60000"]
        options += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder}/profile"]
        subprocess.run(["chromium", *options, f"--print-to-pdf={out}", page.as_uri()], check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
