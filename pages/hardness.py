"""Hardness: §6 of the paper, on an instance small enough to see whole."""

from pages.ui.layout import open_page
from pages.ui.pricing import pricing_view, proof_view

visit = open_page("hardness", "Why it is hard")
{"prices": pricing_view, "proof": proof_view}[visit.view](visit)
