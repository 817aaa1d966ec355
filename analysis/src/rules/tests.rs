//! What holds of all rules together.
