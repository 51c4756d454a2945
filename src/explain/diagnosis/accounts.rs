//! Gathers the accounts of a matrix from all the files that offer them.

use super::shapes::{Account, Case, affine, central, inverse_perspective, orthographic, perspective, rigid};
use super::{Diagnosis, Kind, mistakes, pixels};
use crate::explain::evidence::{Role, Topic};

/// The cost of the account that says that nothing fits. It is higher than any other's.
const NOTHING: u8 = 9;

/// Every account that fits the matrix. There is always at least one, if only to say that nothing fits.
pub fn of(case: &Case) -> Vec<Account> {
    if let Some(fault) = mistakes::in_the_structure(case) {
        return vec![fault];
    }
    let shapes: &[fn(&Case) -> Option<Account>] = match case.role {
        Some(Role::Projection) => &[central, perspective, orthographic],
        Some(Role::Model) => &[affine],
        Some(Role::View | Role::Placement) => &[rigid, affine],
        None => &[central, perspective, rigid, orthographic, pixels::account, inverse_perspective, affine],
    };
    let mut nothing = Diagnosis::new(Kind::Other, case.matrix);
    nothing.notes.warn(Topic::Pose, mistakes::UNRECOGNISED);
    shapes
        .iter()
        .filter_map(|shape| shape(case))
        .chain([Account { cost: NOTHING, diagnosis: nothing }])
        .collect()
}
