purpose: >
  Recompute the examples of the CIPRA kit: a loss, a size, equivalent pipes, the equation of pipe
  and a network of two loops. Show where the published Hardy Cross table goes wrong.

references:
  cipra: Cast Iron Pipe Research Association, Pipe Network Calculator Kit, 1967

assumptions:
  bores:
    text: Each pipe's bore is its nominal size.
    basis: The kit's velocity of 1.97 ft/s for 4 mgd in a 24 in pipe needs a bore of 24 in.
  lengths:
    text: In the example of equivalent pipes, AC is 2000 ft of 12 in, and CB is 1000 ft of 8 in.
    basis: The copy at hand lacks the figure. These sizes and lengths follow from its printed losses.
  total:
    text: The network takes in 10 mgd.
    basis: The kit gives flows as shares of the total, and the shares do not depend on it.
  rule:
    text: A published figure is taken to agree if it is within 2 %.
    basis: The kit's figures were read from a slide chart.

inputs:
  C: {value: 140, label: Hazen-Williams C of cement-lined pipe, source: cipra}
  n: {value: 1.85, label: Exponent in the kit's Hardy Cross table, source: cipra}
  Q_t: {value: 10 mgd, label: Total flow in the network, source: total}

data:
  loop1: {file: loop-1.csv, label: "Loop I as published, with Q in % of the total flow", source: cipra}
  loop2: {file: loop-2.csv, label: "Loop II as published, with Q in % of the total flow", source: cipra}

sections:
  - title: The slip in the published first round
    steps:
      - text: The kit's own formulas are worked on its own *K* values and first guesses. For each pipe, *A* is
          the loss and *B* is the rate at which it grows with the flow *Q*, which is a percentage of the total.
        source: cipra
      - {eq: A_I = loop1.K * loop1.Q * abs(loop1.Q)^(n - 1), label: Loss in loop I}
      - {eq: B_I = n * loop1.K * abs(loop1.Q)^(n - 1), label: Slope in loop I}
      - {eq: Delta_I = -sum(A_I) / sum(B_I), label: "Correction to loop I, in %", digits: 3}
      - {compare: Delta_I, with: 4.3, within: 2%, label: Loop I agrees, source: rule}
      - {eq: A_II = loop2.K * loop2.Q * abs(loop2.Q)^(n - 1), label: Loss in loop II}
      - {eq: B_II = n * loop2.K * abs(loop2.Q)^(n - 1), label: Slope in loop II}
      - {eq: Delta_II = -sum(A_II) / sum(B_II), label: "Correction to loop II, in %", digits: 3}
      - text: >
          The kit prints +3.2, where its formulas give {Delta_II}. The cause is in the third row,
          pipe 4-5, for which it prints *B* = 31: ten times too much.
      - {eq: B_45 = n * 0.0343 * 95^(n - 1), label: Slope in pipe 4-5, digits: 3}
      - {eq: Delta_slip = -sum(loop2.A) / sum(loop2.B), label: "Loop II with the slip, in %", digits: 3}
      - {compare: Delta_slip, with: 3.2, within: 2%, label: The slip gives the published figure, source: rule}
      - {eq: Delta_mended = -sum(loop2.A) / (sum(loop2.B) - 31 + B_45), label: "Loop II with the slip mended, in %", digits: 3}
      - {compare: Delta_mended, with: Delta_II, within: 2%, label: Loop II has no other slip, source: rule}

  - title: The network, balanced
    steps:
      - text: >
          Here each *K* comes from the pipe's own size and length, with the exponent 1/0.54. The
          first corrections therefore differ a little from those on the kit's rounded *K* values.
      - method: network
        name: net
        source: bores
        nodes: [{name: 1, demand: -Q_t}, 2, 3, {name: 4, demand: Q_t}, 5, 6]
        pipes:
          - {name: 1-2, from: 1, to: 2, length: 8300 ft, diameter: 24 in, C: C, start: 0.70 * Q_t}
          - {name: 2-5, from: 2, to: 5, length: 3500 ft, diameter: 24 in, C: C, start: 0.65 * Q_t}
          - {name: 5-6, from: 5, to: 6, length: 8300 ft, diameter: 16 in, C: C}
          - {name: 6-1, from: 6, to: 1, length: 3500 ft, diameter: 16 in, C: C}
          - {name: 2-3, from: 2, to: 3, length: 4700 ft, diameter: 12 in, C: C}
          - {name: 3-4, from: 3, to: 4, length: 3500 ft, diameter: 12 in, C: C}
          - {name: 4-5, from: 4, to: 5, length: 4700 ft, diameter: 30 in, C: C}
      - {eq: s_12 = net.Q_1_2 / Q_t, unit: "%", label: Share in pipe 1-2}
      - {eq: s_23 = net.Q_2_3 / Q_t, unit: "%", label: Share in pipe 2-3}

  - title: Loss in a given pipe
    steps:
      - text: A main of 24 in carries 4 mgd. The kit gives its velocity, and its loss in 1000 ft.
      - {method: pipe-size, name: loss, source: bores, sizes: 24 in, flows: 4 mgd, length: 1000 ft, C: C}
      - {compare: loss.V, with: 1.97 ft/s, within: 2%, label: Velocity, source: rule}
      - {compare: loss.h_f, with: 0.5 ft, within: 2%, label: Loss in 1000 ft, source: rule}

  - title: Size for an allowed loss
    steps:
      - text: A flow of 0.3 mgd may lose 1 ft in 1000 ft. The kit chooses a pipe of 8 in.
      - method: pipe-size
        name: size
        source: bores
        sizes: [6 in, 8 in, 10 in]
        flows: 0.3 mgd
        length: 1000 ft
        max_loss: 1.0 ft
        C: C
      - {compare: size.D, with: 8 in, within: 0 in, label: The size is the kit's, source: cipra}

  - title: Equivalent pipes
    steps:
      - text: The pipes AC and CB, in series, are replaced by one of 8 in.
      - method: equivalent-pipe
        name: ACB
        source: lengths
        arrangement: series
        pipes:
          - {name: AC, length: 2000 ft, diameter: 12 in, C: C}
          - {name: CB, length: 1000 ft, diameter: 8 in, C: C}
        diameter: 8 in
        C: C
      - {compare: ACB.L, with: 1260 ft, within: 2%, label: Length as 8 in pipe, source: rule}
      - text: That pipe and the 10 in main beside it are replaced by one of 12 in.
      - method: equivalent-pipe
        name: AB
        source: bores
        arrangement: parallel
        pipes:
          - {name: ACB, length: ACB.L, diameter: 8 in, C: C}
          - {name: main, length: 3000 ft, diameter: 10 in, C: C}
        diameter: 12 in
        C: C
      - {compare: AB.L, with: 2250 ft, within: 2%, label: Length as 12 in pipe, source: rule}
      - eq: Q_AB = 0.278 [m^3/s] * C * (AB.D / 1 m)^2.63 * (3 ft / AB.L)^0.54
        unit: mgd
        label: Flow at a loss of 3 ft
      - {compare: Q_AB, with: 1.08 mgd, within: 2%, label: Flow from A to B, source: rule}

  - title: Equation of pipe
    steps:
      - {method: equation-of-pipes, name: four, source: bores, diameter: 4 in, branches: 2 in}
      - {compare: four.branches.N, with: 5.7, within: 2%, label: Pipes of 2 in to one of 4 in, source: rule}

conclusion: >
  Every example agrees with the kit to the precision of a slide chart, but one. The first
  correction of loop II is {Delta_II} % of the total flow, not the published 3.2 %, because *B* for
  pipe 4-5 is {B_45} and not 31. A wrong *B* only slows the iteration: the balanced network carries
  {s_12} of the flow in pipe 1-2 and {s_23} in pipe 2-3.
