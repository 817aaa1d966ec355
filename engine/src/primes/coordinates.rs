//! Splits off the components that lie in a coordinate hyperplane.
//!
//! Sparse equations tend to have one large component, and some small ones on which a variable
//! vanishes. One prime shows those variables, far sooner than a minimal polynomial does.

use crate::{Poly, Result, Submodule};

/// The ideal with each variable added that vanishes on a component of top dimension, and last the
/// saturation by all these. Their varieties make up that of the ideal. `None` if there is no such
/// variable.
pub(super) fn split(ideal: &Submodule) -> Result<Option<Vec<Submodule>>> {
    let _span = tracing::debug_span!("coordinate hyperplanes").entered();
    let ring = ideal.ring();
    let variables: Vec<Poly> = (0..ring.variable_count()).map(|v| ring.variable(v)).collect();
    let (mut rest, mut pieces) = (ideal.clone(), Vec::new());
    for variable in ideal.outsiders(variables)?.into_iter().rev() {
        let piece = rest.with([variable.clone()]);
        if piece.dimension()? == ideal.dimension()? {
            pieces.push(piece.reduced()?);
            rest = rest.saturate_by(&variable)?.reduced()?;
        }
    }
    Ok((!pieces.is_empty()).then(|| pieces.into_iter().chain([rest]).collect()))
}
