//! Progress for work that takes no monitor.

use super::progress;

/// Runs work that tells its state now and then.
pub fn with_state<T>(work: impl FnOnce(&(dyn Fn(String) + Sync)) -> T) -> T {
    progress::watched(|monitor| work(&|state| monitor.show_step(state)))
}
