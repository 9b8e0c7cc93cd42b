"""Speed against its goals. Run `make benchmark`; nothing here is a test."""
