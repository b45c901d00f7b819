//! The options in force, as `set_option` and `-D` set them.

pub mod limits;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum OptionValue {
    Bool(bool),
    Number(u32),
    Text(String),
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Options(Arc<BTreeMap<String, OptionValue>>);

impl Options {
    pub fn set(&mut self, name: &str, value: OptionValue) {
        Arc::make_mut(&mut self.0).insert(name.to_owned(), value);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &OptionValue)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        if let Some(OptionValue::Bool(value)) = self.0.get(name) { *value } else { default }
    }

    pub fn number(&self, name: &str, default: u32) -> u32 {
        if let Some(OptionValue::Number(value)) = self.0.get(name) { *value } else { default }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        if let Some(OptionValue::Text(value)) = self.0.get(name) { Some(value) } else { None }
    }
}
