//! Writes a small project at random. It knows what its booleans evaluate to, and so which claims are false.

use fastrand::Rng;

pub const BASE: &str = "prelude
import init.tactic init.logic
structure A := (a : bool)
structure B := (b : bool)
definition to_B (x : A) : B := B.mk (A.a x)
definition to_bool [coercion] (x : B) : bool := B.b x
definition first (a b : bool) (same : b = a) : bool := a
definition same (f : bool → Prop) (h : f bool.tt) : f bool.tt := h
definition use (f g : bool → Prop) (h : f bool.ff → g bool.ff) : bool := bool.tt
notation `twice` x := first x x rfl
";

/// The second and third import the first, and the last imports those two.
const IMPORTS: [&[usize]; 4] = [&[], &[0], &[0], &[1, 2]];

/// Names that helpers, examples or the kernel also use, and spellings that could be mistaken for others.
const AWKWARD_NAMES: [&str; 11] =
    ["p", "p_1", "p_2", "«example»", "«sorry»", "«quot.sound»", "«A.a»", "«x y»", "«\u{1b}[2K»", "«1»", "«»"];

const FAILURES: [&str; 10] = [
    "definition broken := (",
    "theorem wrong : false := trivial",
    "structure odd extends 0.5",
    "structure orphan extends missing",
    "inductive bad := mk : (bad → bad) → bad",
    "definition lost : bool := missing\ndefinition user := lost",
    // Only the kernel objects to it, when its user may have been elaborated.
    "definition ill : bool := by refine use _ _ (same _); repeat exact (λ b, b = bool.tt)\ndefinition on_ill := ill",
    "theorem unfinished : false",
    "attribute missing [coercion]",
    "variable v : missing\ntheorem on_v : v = v := rfl",
];

pub struct Project {
    modules: Vec<String>,
    is_false: bool,
}

/// Something that can be written where a boolean is expected.
#[derive(Clone)]
struct Value {
    text: String,
    /// `None` if it rests on an axiom.
    value: Option<bool>,
    module: usize,
    is_private: bool,
    /// A theorem that has not been revealed.
    is_opaque: bool,
}

struct Writer {
    rng: Rng,
    module: usize,
    values: Vec<Value>,
    counter: usize,
    is_false: bool,
}

impl Project {
    pub const TOP: &str = "m3";

    /// An edited project has another command in one place, and the same choices everywhere else.
    pub fn generate(seed: u64, is_edited: bool) -> Project {
        let mut seeds = Rng::with_seed(seed);
        let edited = (seeds.usize(..IMPORTS.len()), seeds.usize(..5));
        let mut writer =
            Writer { rng: Rng::new(), module: 0, values: Vec::new(), counter: 0, is_false: false };
        let module = |(module, imports): (usize, &&[usize])| {
            let imports: String = imports.iter().map(|import| format!(" m{import}")).collect();
            let commands = (0..seeds.usize(5..10)).map(|place| {
                let edit = u64::from(is_edited && (module, place) == edited);
                (writer.rng, writer.module) = (Rng::with_seed(seeds.u64(..) ^ edit), module);
                writer.command() + "\n"
            });
            format!("prelude\nimport base{imports}\nopen tactic\n{}", commands.collect::<String>())
        };
        let modules = IMPORTS.iter().enumerate().map(module).collect();
        Project { modules, is_false: writer.is_false }
    }

    pub fn files(&self) -> impl Iterator<Item = (String, &String)> {
        self.modules.iter().enumerate().map(|(number, text)| (format!("m{number}.lean"), text))
    }

    /// Whether it claims that two different booleans are equal.
    pub fn is_false(&self) -> bool {
        self.is_false
    }
}

impl Writer {
    fn command(&mut self) -> String {
        self.counter += 1;
        let (name, body) = (self.name(), self.body(2));
        match self.rng.u32(..100) {
            0 => self.rng.choice(FAILURES).unwrap().to_owned(),
            1..25 => self.declare("definition", name, body),
            25..30 => self.declare("private definition", name, body),
            30..45 => self.declare("theorem", name, body),
            45..50 => format!("example : bool := {}", body.text),
            50..54 => {
                self.remember(name.clone(), Value { value: None, is_opaque: false, ..body });
                format!("constant {name} : bool")
            }
            54..62 => {
                self.remember(format!("(by {name})"), body.clone());
                format!("definition {name} : tactic := exact (abstract {} end)", body.text)
            }
            62..68 => {
                let symbol = format!("⊙{}⊙", self.counter);
                self.remember(symbol.clone(), body.clone());
                format!("notation `{symbol}` := {}", body.text)
            }
            68..75 => {
                let hidden = self.values.iter_mut().filter(|it| it.module == self.module && it.is_opaque);
                let theorems = hidden.filter(|it| !it.text.starts_with(['(', '⊙']));
                theorems.map(|it| format!("reveal {} ", it.text)).collect()
            }
            75..77 => "local attribute to_B [coercion]".to_owned(),
            _ => self.claim(&name, &body),
        }
    }

    fn declare(&mut self, keyword: &str, name: String, body: Value) -> String {
        let (is_private, is_opaque) =
            (keyword.starts_with("private"), body.is_opaque || keyword == "theorem");
        let text = format!("{keyword} {name} : bool := {}", body.text);
        self.remember(name, Value { is_private, is_opaque, ..body });
        format!("noncomputable theory {text}")
    }

    fn claim(&mut self, name: &str, body: &Value) -> String {
        let heading = if self.rng.bool() { format!("theorem {name}") } else { "example".to_owned() };
        let lies = self.rng.u32(..25) == 0;
        match body.value.filter(|_| lies || !body.is_opaque) {
            Some(value) => {
                self.is_false |= lies;
                format!("{heading} : {} = {} := rfl", body.text, literal(value != lies))
            }
            None => format!("{heading} : true := (λ b : bool, trivial) {}", body.text),
        }
    }

    /// An awkward name is used for no value, since a namesake in a nearer scope could change its meaning.
    fn remember(&mut self, text: String, like: Value) {
        let value = like.value.filter(|_| !AWKWARD_NAMES.iter().any(|name| text.contains(name)));
        self.values.push(Value { text, value, module: self.module, ..like });
    }

    fn name(&mut self) -> String {
        let is_awkward = self.rng.u32(..12) == 0;
        let awkward = self.rng.choice(AWKWARD_NAMES).filter(|_| is_awkward);
        awkward.map_or(format!("d{}", self.counter), str::to_owned)
    }

    fn body(&mut self, depth: u32) -> Value {
        let wrapper = match self.rng.u32(..if depth == 0 { 4 } else { 9 }) {
            0..4 => return self.atom(),
            4 => "(by exact #)",
            5 => "(twice (id #))",
            6 => "(by with_attributes to_B [coercion] exact (A.mk # : bool))",
            7 if self.rng.u32(..4) == 0 => "(id (abstract # end))",
            _ => "(bool.rec_on # bool.ff bool.tt : bool)",
        };
        // Two copies of a tactic block in one notation do not both run.
        let inner = if wrapper.contains("twice") { self.atom() } else { self.body(depth - 1) };
        Value { text: wrapper.replace('#', &inner.text), ..inner }
    }

    fn atom(&mut self) -> Value {
        let is_visible = |it: &&Value| {
            let is_imported = it.module == 0 || IMPORTS[self.module].contains(&it.module);
            it.module == self.module || is_imported && !it.is_private
        };
        let known = self.rng.choice(self.values.iter().filter(is_visible).collect::<Vec<_>>()).cloned();
        let (text, value) = match (self.rng.u32(..40), known) {
            (0, _) => ("(sorry : bool)", None),
            (10.., Some(it)) => return Value { is_opaque: it.is_opaque && it.module == self.module, ..it },
            (choice, _) => (literal(choice % 2 == 0), Some(choice % 2 == 0)),
        };
        Value { text: text.to_owned(), value, module: self.module, is_private: false, is_opaque: false }
    }
}

fn literal(value: bool) -> &'static str {
    if value { "bool.tt" } else { "bool.ff" }
}
