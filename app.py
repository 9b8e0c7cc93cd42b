"""The app's entry point."""

from pages.ui.shell.frame import run_app

if __name__ == "__main__":
    run_app()
