# The calculation. `calcgen preview` on this folder shows it as you type.
purpose: Check the velocity in the water line, and find the head lost to friction.

# An input's source starts with the key of a reference or of an assumption.
references:
  drawing: Piping drawing P-101, revision A (an example)

assumptions:
  gravity: Gravity has its standard value.
  flow:
    text: The line carries its design flow.
    basis: An example value.
  friction:
    text: The Darcy friction factor is constant.
    basis: The flow is turbulent, and the pipe is new.
    # unverified: true   # flags it on the cover, with every result that rests on it

# Type each value with its unit: 6 in, 2 1/2 in, 400 gpm, 1.2e-5 ft^2/s.
inputs:
  Q: {value: 25 L/s, label: Design flow, source: flow}
  D: {value: 150 mm, label: Bore, source: drawing sheet 1}
  L: {value: 120 m, label: Length, source: drawing sheet 1}
  f: {value: 0.018, label: Friction factor, source: friction}
  g: {value: 9.80665 m/s^2, label: Gravity, source: gravity}

# Steps run in order. h_f prints as h with the subscript f, and rho as a Greek letter.
sections:
  - title: Velocity
    steps:
      - eq: A = pi * D^2 / 4
        label: Flow area
        unit: m^2
      - eq: V = Q / A
        label: Velocity
      - check: V <= 2.5 m/s
        label: Velocity limit

  - title: Head loss
    steps:
      - text: Friction follows the Darcy-Weisbach equation.
      - eq: h_f = f * (L / D) * (V^2 / (2 * g))
        label: Friction loss
        unit: m
      # A table works the steps above again, for each value of one input.
      - table: flows
        label: Other flows
        vary: Q
        over: [10 L/s, 20 L/s, 30 L/s, 40 L/s]
        show: [V, h_f]
      - plot: Friction loss against flow
        x: flows.Q
        y: flows.h_f

# {V} prints that value, with its unit.
conclusion: At {Q} the velocity is {V}, and friction takes {h_f} of head.
