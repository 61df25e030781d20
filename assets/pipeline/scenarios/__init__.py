"""Worked examples with the lines that they must give. Our own tests and `nysettle test-extension` share all of this."""
