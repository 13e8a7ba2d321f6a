"""From a name to an identity to properties, each with its source."""
