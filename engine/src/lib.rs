//! Gröbner bases, factoring and primary decomposition of ideals and modules.
