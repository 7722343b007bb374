format: 1
number: KIF-CYP-002
title: Settling Basin - Retention Time
plant: Kingston Fossil
abstract: >
  Checks the time for which a basin holds the pumped water. An invented companion to
  KIF-CYP-001, from which it takes its flows; not a TVA document.
revision: 0
date: 2000-07-20
reason: Initial issue
preparer: A. Preparer
checker: B. Checker
approver: C. Approver
units: US
