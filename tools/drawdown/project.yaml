format: 1
number: KIF-CYP-002
title: Coal Yard Pond - Drawdown Time
plant: Kingston Fossil
abstract: >
  Finds how long one pump, and two, take to draw the pond down. An invented companion to
  KIF-CYP-001, from which it takes its flows; not a TVA document.
revision: 0
date: 2000-07-20
reason: Initial issue
preparer: A. Preparer
checker: B. Checker
approver: C. Approver
units: US
