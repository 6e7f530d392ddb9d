"""From the stamps as written to intervals in UTC."""
