"""From files as they came to stations' folders, with each guess explained."""
