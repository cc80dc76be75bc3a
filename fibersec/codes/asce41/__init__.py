"""ASCE 41-17, in N and mm."""

NAME = "ASCE 41-17"
