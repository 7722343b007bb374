"""What is kept on disk: drafts, and records that are frozen, signed, revised and verified."""

import logging
import warnings

# What pyHanko imports from cryptography, and what it logs, is nothing that a user can act on.
warnings.filterwarnings("ignore", message=".* is deprecated", module="pyhanko")
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
