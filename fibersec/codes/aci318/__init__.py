"""ACI 318-19, in N and mm."""

NAME = "ACI 318-19"
