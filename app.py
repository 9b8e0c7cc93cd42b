"""The router."""

from pages.ui.navigation import route

if __name__ == "__main__":
    route().run()
