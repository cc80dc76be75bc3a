"""What a section carries under N, Mx and My: envelopes, diagrams, surfaces and load checks."""
