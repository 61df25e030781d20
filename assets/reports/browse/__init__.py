"""The other reports, kept ready for a reader who asks many questions in a row. Nothing here writes to the home."""
