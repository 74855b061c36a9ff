"""Learn: `steps/` writes the lessons as data, and the JavaScript in `show/` shows them."""
