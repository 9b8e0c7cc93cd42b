"""Design: place sensors and draw what they must watch."""

from pages.ui.panels.drawing import drawing_view
from pages.ui.panels.file_import import import_view
from pages.ui.panels.hardware import hardware_view
from pages.ui.panels.tables import tables
from pages.ui.shell.layout import open_page

visit = open_page("design", "Place sensors, draw an area")
{"draw": drawing_view, "table": tables, "import": import_view, "hardware": hardware_view}[visit.view](visit)
