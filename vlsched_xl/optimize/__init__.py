"""The optimisation problems that any planner may need, a module each. These import only `model`."""
