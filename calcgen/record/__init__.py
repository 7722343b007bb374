"""What is kept on disk: drafts, and records that are frozen, signed, revised and verified."""
