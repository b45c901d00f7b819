//! The places that name a constant or a variable. A use through notation is not among them.

use std::ops::Range;

use elab_commands::{Meaning, Mention};
use elab_kernel::{Cancellation, Name};

use crate::editing::catalogue::{Catalogue, Place, Workspace};
use crate::editing::reading::Reading;

impl Catalogue {
    /// `reading` must be whole. A constant is sought in every project of the workspace.
    pub fn references(
        &self,
        workspace: &Workspace,
        reading: &Reading,
        offset: usize,
        with_declaration: bool,
        stop: &Cancellation,
    ) -> Vec<Place> {
        let plan = &reading.surroundings.plan;
        let Some(&constant) = reading.constants_at(offset, stop).first() else {
            let ranges = uses_of_variable(reading, offset, with_declaration).into_iter();
            return ranges
                .filter_map(|it| Place::new(plan, reading.module, reading.text().clone(), it))
                .collect();
        };
        let declaration = self
            .origin(reading, constant, stop)
            .and_then(|it| Place::new(plan, it.module, it.text, it.range));
        let Some(declaration) = declaration else { return Vec::new() };
        let mut places = Vec::from_iter(with_declaration.then(|| declaration.clone()));
        for (surroundings, module) in self.survey(workspace, |text| text.contains(constant.last_text()), stop)
        {
            // Modules that are never imported together may declare the same name.
            let (plan, declarer) =
                (&surroundings.plan, surroundings.declarer(module, constant).unwrap_or(module));
            if plan.location(&plan.graph.modules[declarer].file).as_ref() != Some(&declaration.file) {
                continue;
            }
            let Some(other) = self.read(&surroundings, module, stop) else { continue };
            let uses = uses_of_constant(&other, constant, stop).into_iter();
            places.extend(uses.filter_map(|range| Place::new(plan, module, other.text().clone(), range)));
        }
        places
    }
}

fn mentions(reading: &Reading) -> impl Iterator<Item = (&Mention, Range<usize>)> {
    let mentions = reading.commands.iter().flat_map(|command| &command.mentions);
    mentions.map(|mention| (mention, mention.span.range_in(reading.text())))
}

fn uses_of_constant(reading: &Reading, constant: Name, stop: &Cancellation) -> Vec<Range<usize>> {
    // The calls in a definition by equations are those of a variable, which is bound under the declared name.
    let declared = reading.site_of(constant).map(|(_, site)| site.span.range_in(reading.text()));
    let is_use = |(mention, range): &(&Mention, Range<usize>)| match &mention.meaning {
        Meaning::Constants(names) => {
            names.contains(&constant) && reading.constants_at(range.start, stop).contains(&constant)
        }
        Meaning::Variable(_) if declared.is_some() && mention.id.last_text() == constant.last_text() => {
            reading.binding_of(mention).map(|binding| binding.span.range_in(reading.text())) == declared
        }
        _ => false,
    };
    mentions(reading).filter(is_use).map(|(_, range)| range).collect()
}

fn uses_of_variable(reading: &Reading, offset: usize, with_binding: bool) -> Vec<Range<usize>> {
    let Some(binding) = reading.mention_at(offset).and_then(|mention| reading.binding_of(mention)) else {
        return Vec::new();
    };
    let is_wanted = |(mention, _): &(&Mention, _)| {
        mention.id == binding.id
            && (with_binding || mention.is_use())
            && reading.binding_of(mention).is_some_and(|other| std::ptr::eq(other, binding))
    };
    mentions(reading).filter(is_wanted).map(|(_, range)| range).collect()
}
