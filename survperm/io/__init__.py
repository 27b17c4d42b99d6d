"""Data in: the shipped extracts, the Consumer Expenditure file, and your own files."""
