"""Fibers that remember their history, and the kernel that moves them through one."""
