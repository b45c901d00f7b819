//! Certifying stored modules afresh, for `elab check` and for what comes from a remote cache.

use std::sync::Arc;

use elab_certifier::{Fault, Item, Rejection, discrepancy, replay};
use elab_commands::Interface;
use elab_kernel::{Environment, Limits, Name, Receipt};

/// Passes the declarations that `stored` was made out for through the kernel again, and gives the new receipts.
/// They hold once a ledger has taken them. A rejection's position is one in `stored`.
pub fn fresh_receipts(
    interface: &Interface,
    imported: &(dyn Environment + Sync),
    stored: &[Arc<Receipt>],
) -> Result<Vec<Arc<Receipt>>, Vec<Rejection>> {
    let damaged = |name: Name| {
        let position = stored.iter().position(|receipt| receipt.claim().name() == name);
        vec![Rejection {
            position,
            name,
            fault: Fault::IllTyped("it is not stored as it was checked".to_owned()),
        }]
    };
    let contents = interface.contents();
    let (places, items): (Vec<usize>, Vec<Item>) =
        Item::all_of(stored, &contents).map_err(damaged)?.into_iter().unzip();
    let receipts = replay(interface.mode(), Some(imported), &items, Limits::MOST).map_err(|rejections| {
        let place = |it: Rejection| Rejection { position: it.position.map(|item| places[item]), ..it };
        rejections.into_iter().map(place).collect::<Vec<_>>()
    })?;
    discrepancy(&receipts, &contents).map_or(Ok(receipts), |name| Err(damaged(name)))
}
