"""Keeps what each release offered, and fails when any of it goes or changes."""
