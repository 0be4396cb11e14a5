"""A desktop window over the public API. Only this package needs Tk, and only once the window is started."""
