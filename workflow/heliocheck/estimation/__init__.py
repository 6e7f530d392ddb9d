"""The stage that runs the published methods and the fitted ones."""
