"""Aligners. They see sentences and tokens, never XML."""
