"""Strategies that build solutions fast, and prove nothing."""
