"""One module per optimisation problem. These import only `model`."""
