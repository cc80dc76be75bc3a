"""Caltrans's Seismic Design Criteria 2.0, in N and mm."""

NAME = "Caltrans SDC 2.0"
