# Builds only beside a folder named kingston whose revision 0 is issued. tools/example.py makes one.
purpose: Check that the basin at the end of the force main holds the water long enough to settle.

assumptions:
  basin:
    text: The basin's volume and the time that settling needs are example values.
    basis: The calculation is a demonstration.
  even:
    text: The water passes evenly through the whole basin.
    basis: Baffles keep it from taking a short cut.

inputs:
  Q_1: {from: ../kingston, name: fm.Q_1, revision: 0, label: Flow of one pump}
  Q_2: {from: ../kingston, name: fm.Q_2, revision: 0, label: Flow of two pumps}
  V: {value: 360000 ft^3, label: Volume of the basin, source: basin}
  t_min: {value: 24 h, label: Time needed to settle, source: basin}

sections:
  - title: Retention time
    steps:
      - {eq: t_1 = V / Q_1, unit: h, label: With one pump, source: even}
      - {eq: t_2 = V / Q_2, unit: h, label: With two pumps, source: even}
      - {check: t_2 >= t_min, label: Retention at the highest flow}

conclusion: The basin holds the water for {t_1} with one pump and {t_2} with two. It needs {t_min}.
