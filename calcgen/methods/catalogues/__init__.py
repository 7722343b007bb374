"""Published figures for pipes, materials, fittings, water and the atmosphere."""
