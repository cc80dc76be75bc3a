"""EN 1992-1-1:2004. Its confined concrete, 3.1.9, is the model in `models/ec2.py`."""

NAME = "EN 1992-1-1"
