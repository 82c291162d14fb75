"""The editor in the browser. It shows and edits; the layers before it calculate and draw."""
