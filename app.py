"""The router."""

from pages.ui.navigation import run_page

if __name__ == "__main__":
    run_page()
