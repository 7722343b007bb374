"""Works a project's steps, and yields an immutable Calculation. It knows no hydraulics."""
