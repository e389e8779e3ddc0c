"""Charts as SVG. Importing their modules loads matplotlib, so do it where a chart is drawn."""
