"""From anyone's results and a manifest to estimates."""
