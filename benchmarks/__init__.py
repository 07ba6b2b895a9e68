"""Times Quadrel beside its peers. Start it with benchmarks/run."""
