"""Explorers that no lesson uses. They are kept for the notebooks of earlier editions."""
