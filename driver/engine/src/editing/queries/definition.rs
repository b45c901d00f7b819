//! Where what stands at a place comes from: a constant, a variable or an import.

use elab_kernel::Cancellation;

use crate::editing::catalogue::{Catalogue, Place};
use crate::editing::document::View;
use crate::editing::reading::Reading;

impl Catalogue {
    /// There are several places only for an overload that has not been resolved.
    pub fn definition(&self, view: &View, offset: usize, stop: &Cancellation) -> Vec<Place> {
        if let Some(file) = imported_at(view, offset) {
            return vec![file];
        }
        let Some(reading) = view.read_until(offset, stop) else { return Vec::new() };
        let declared = |constant| {
            let origin = self.origin(&reading, constant, stop)?;
            Place::new(&reading.surroundings.plan, origin.module, origin.text, origin.range)
        };
        let constants = reading.constants_at(offset, stop).into_iter().filter_map(declared);
        constants.chain(bound_at(view, &reading, offset)).collect()
    }
}

fn imported_at(view: &View, offset: usize) -> Option<Place> {
    let (plan, module) = view.plan.as_ref().map(|(plan, id)| (plan, &plan.graph.modules[*id]))?;
    let import = module.written_imports.iter().find(|import| {
        let range = import.span.range_in(&view.text);
        (range.start..=range.end).contains(&offset)
    })?;
    Some(Place {
        file: plan.location(&plan.project.resolve(&module.file, import)?)?,
        text: "".into(),
        range: 0..0,
    })
}

fn bound_at(view: &View, reading: &Reading, offset: usize) -> Option<Place> {
    let binding = reading.binding_of(reading.mention_at(offset).filter(|mention| mention.is_use())?)?;
    Some(Place { file: view.file.clone(), text: view.text.clone(), range: binding.span.range_in(&view.text) })
}
