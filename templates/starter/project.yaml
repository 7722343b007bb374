# What the calculation is, and who answers for it. This fills the cover sheet.
format: 1
number: CALC-001
title: Velocity and Head Loss in a Water Line
plant: Example plant
revision: 0
date: YYYY-MM-DD
reason: Initial issue
abstract: Checks the velocity in a water line, and finds the head that friction takes.

# Put real names here. Each signs with a key in that name.
preparer: A. Preparer
checker: B. Checker
approver: C. Approver

units: SI  # or US: for results that name no unit
