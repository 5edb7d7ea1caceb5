"""The factor registry, and the vocabulary that every other package builds on."""
