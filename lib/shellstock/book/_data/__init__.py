"""What a page starts from: a study's printed numbers, and stand-ins for its lost ones."""
