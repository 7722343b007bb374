# Builds only beside a folder named kingston whose revision 0 is issued. tools/example.py makes one.
purpose: Find how long the force main's pumps take to draw the pond down after a storm.

assumptions:
  storm:
    text: The stored volume and the time allowed are example values.
    basis: The calculation is a demonstration.
  steady:
    text: The pumps hold their flow as the level falls, and nothing more flows in.
    basis: Friction, and not the lift, makes most of the head.

inputs:
  Q_1: {from: ../kingston, name: fm.Q_1, revision: 0, label: Flow of one pump}
  Q_2: {from: ../kingston, name: fm.Q_2, revision: 0, label: Flow of two pumps}
  V: {value: 750000 ft^3, label: Volume stored in the storm, source: storm}
  t_max: {value: 72 h, label: Time allowed, source: storm}

sections:
  - title: Drawdown
    steps:
      - {eq: t_1 = V / Q_1, unit: h, label: With one pump, source: steady}
      - {eq: t_2 = V / Q_2, unit: h, label: With two pumps, source: steady}
      - {check: t_1 <= t_max, label: One pump is enough}

conclusion: One pump draws the pond down in {t_1}, and two in {t_2}. The time allowed is {t_max}.
