"""The Numba kernels and the flat arrays that they read. They know no section."""
