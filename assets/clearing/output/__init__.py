"""What a cleared day leaves behind: an inbox to settle, and postings to read."""
