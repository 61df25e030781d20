"""Each format of file becomes a `Sheet`: numbered rows of text cells."""
