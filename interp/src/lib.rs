//! Runs Singular scripts on Lasker's engine.
