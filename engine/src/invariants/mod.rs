//! What can be asked of a finished component, beyond the numbers that come with it.

mod conjugates;
mod power;
