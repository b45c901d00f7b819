//! The options in force, as `set_option` and `-D` set them.

pub mod limits;
pub mod registry;
pub mod setting;

use std::collections::BTreeMap;
use std::sync::Arc;

use elab_kernel::Limits;
use serde::{Deserialize, Serialize};

use self::setting::{Flag, Number, Text};
use crate::Dialect;

#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum OptionValue {
    Bool(bool),
    Number(u32),
    Text(String),
}

/// The options that have been set. Any other has the default that the registry gives it.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Options {
    values: Arc<BTreeMap<String, OptionValue>>,
    /// No `set_option` changes it. It is here so that it reaches every parser, job and key that the options do.
    pub dialect: Dialect,
}

impl Options {
    pub fn set(&mut self, name: &str, value: OptionValue) {
        Arc::make_mut(&mut self.values).insert(name.to_owned(), value);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &OptionValue)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub fn flag(&self, option: Flag) -> bool {
        match self.values.get(option.name) {
            Some(OptionValue::Bool(value)) => *value,
            _ => option.default != (option.is_turned_by_pp_all && self.flag(registry::PP_ALL)),
        }
    }

    pub fn number(&self, option: Number) -> u32 {
        match self.values.get(option.name) {
            Some(OptionValue::Number(value)) => option.most.min(*value),
            _ => option.default,
        }
    }

    pub fn text(&self, option: Text) -> &str {
        if let Some(OptionValue::Text(value)) = self.values.get(option.name) { value } else { option.default }
    }

    pub fn kernel_limits(&self) -> Limits {
        Limits {
            depth: self.number(limits::REDUCTION_DEPTH),
            steps: self.number(limits::REDUCTION_STEPS).into(),
            // As in Lean 2, 0 means no limit.
            megabytes: Some(self.number(limits::MEGABYTES)).filter(|&it| it > 0).unwrap_or(u32::MAX),
        }
    }
}
