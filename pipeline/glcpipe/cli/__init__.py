"""The glc command."""
