"""The stage that runs the published methods, the fitted ones and the products."""
