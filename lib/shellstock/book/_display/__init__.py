"""What a cell shows: tables, figures, maps, explorers and forms."""
