//! The three types of option, and how one is declared.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum OptionKind {
    Bool,
    Number,
    Text,
}

/// An option that is on or off.
#[derive(Clone, Copy)]
pub struct Flag {
    pub name: &'static str,
    pub(super) default: bool,
    /// Whether the default is the opposite while `pp.all` is on.
    pub(super) is_turned_by_pp_all: bool,
}

#[derive(Clone, Copy)]
pub struct Number {
    pub name: &'static str,
    pub default: u32,
    /// A higher setting counts as this.
    pub(super) most: u32,
}

#[derive(Clone, Copy)]
pub struct Text {
    pub name: &'static str,
    pub(super) default: &'static str,
}

/// An option of any type, for listing.
pub struct Entry {
    pub name: &'static str,
    pub meaning: &'static str,
    pub(super) setting: Setting,
}

pub(super) enum Setting {
    Flag(Flag),
    Number(Number),
    Text(Text),
}

/// Declares a constant for each option, and the list `$group` of them all. A comment is the option's manual.
macro_rules! options {
    ($group:ident: $($(#[doc = $meaning:literal])+ $constant:ident: $kind:ident = $value:expr;)*) => {
        $($(#[doc = $meaning])+ pub const $constant: $kind = $value;)*

        pub(super) const $group: &[Entry] = &[$(Entry {
            name: $constant.name,
            meaning: concat!($($meaning),+).trim_ascii(),
            setting: super::setting::Setting::$kind($constant),
        }),*];
    };
}
pub(super) use options;

pub(super) const fn flag(name: &'static str, default: bool) -> Flag {
    Flag { name, default, is_turned_by_pp_all: false }
}

pub(super) const fn number(name: &'static str, default: u32) -> Number {
    Number { name, default, most: u32::MAX }
}

pub(super) const fn text(name: &'static str, default: &'static str) -> Text {
    Text { name, default }
}

impl Flag {
    pub(super) const fn turned_by_pp_all(self) -> Flag {
        Flag { is_turned_by_pp_all: true, ..self }
    }
}

impl Number {
    pub(super) const fn at_most(self, most: u32) -> Number {
        Number { most, ..self }
    }
}

impl Entry {
    pub fn kind(&self) -> OptionKind {
        match self.setting {
            Setting::Flag(_) => OptionKind::Bool,
            Setting::Number(_) => OptionKind::Number,
            Setting::Text(_) => OptionKind::Text,
        }
    }

    pub fn default_text(&self) -> String {
        match self.setting {
            Setting::Flag(Flag { default, is_turned_by_pp_all: true, .. }) => {
                format!("{default}; {} under `pp.all`", !default)
            }
            Setting::Flag(flag) => flag.default.to_string(),
            Setting::Number(number) => number.default.to_string(),
            Setting::Text(text) => format!("{:?}", text.default),
        }
    }
}
