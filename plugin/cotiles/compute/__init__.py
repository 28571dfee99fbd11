"""How heavy work runs: as compiled kernels, on threads, or on the workers of a cluster."""
