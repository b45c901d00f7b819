//! After any sequence of edits, an incremental build gives the verdicts, messages and exports of a clean one.

use std::fs;
use std::path::PathBuf;

use crate::support::scratch::Scratch;

/// Each `«a‖b‖c»` is a site that an edit can switch to another variant. The first variants make a sound project.
const TEMPLATES: [(&str, &str); 5] = [
    (
        "base.lean",
        "«‖-- a comment\n‖/- another\n-/ »open nat
«‖theorem unrelated : true := trivial\n»definition size : ℕ := «2‖3‖1 + 1»
theorem secret : ℕ := «2‖3‖sorry»
theorem fact (a b : Prop) (ha : a) (hb : b) : a := «ha‖and.left (and.intro ha hb)‖hb‖sorry»
theorem level : num := «65‖75»
inductive colour := red | green«‖ | blue»
structure box [class] (A : Type) := (content : A)«‖ (spare : A)»
definition plain [instance] «[priority 10]‖[priority 2000]» : box ℕ := ⦃box, content := 1⦄
«‖definition rival [instance] [priority 3000] : box ℕ := ⦃box, content := 5⦄\n»definition fancy [instance] : box ℕ := ⦃box, content := 7⦄
definition hidden : Type₁ := ℕ
«attribute hidden [reducible]‖attribute hidden [irreducible]‖»
definition count : bool → ℕ := λ b, bool.rec_on b 0 1
definition tally : bool → ℕ := λ b, bool.rec_on b 1 0
attribute «count‖tally» [coercion]
definition join (a b : ℕ) := a
definition meet (a b : ℕ) := b
infixl ` ⊞ `:«65‖80» := «join‖meet»
constant double : ℕ → ℕ
«axiom‖constant» double_zero : double 0 = «0‖1»
«attribute double_zero [simp]‖»
definition finish : tactic := tactic.«assumption‖fail‖id»
«‖reveal secret\n»example : secret = secret := rfl
«‖example : secret = 2 := rfl\n»«‖definition broken := (\n»",
    ),
    (
        "left.lean",
        "import base\nopen nat
«‖set_option pp.implicit true\n»theorem size_is : size = 2 := rfl
«theorem secret_is : secret = 2 := rfl‖»
definition found := box.content ℕ
definition inferred : box hidden := _
definition as_number (b : bool) : ℕ := b
definition combined := 1 ⊞ 2 * 3
theorem rewritten : double (double 0) = 0 := by simp
theorem by_user (p : Prop) (h : p) : p := by finish
«‖check combined ⊞ found\n‖eval secret\n»«‖definition shared : ℕ := 1\n»",
    ),
    (
        "right.lean",
        "import base\nopen nat
section
  «variable {A : Type}‖variable (A : Type)‖parameter {A : Type}»
  variables [b : box A] «(x : A)‖{x : A}»
  «‖include b\n»  definition keep := x
end
definition name : colour → ℕ
| colour.red := 0
| colour.green := «1‖2»
definition nested : ℕ := abstract «size‖size + 1» end
«definition‖private definition‖protected definition» outer := nested_1
«‖infixl ` ⊠ `:level := join\ndefinition tight := 1 ⊠ 2 * 3\n»«‖print axioms fact\n‖print fact\n»definition shared : ℕ := 2
«‖theorem traced : true := begin state, exact trivial end\n»",
    ),
    (
        "top.lean",
        "import «left right‖right left‖left»\nopen nat
namespace inner
  «‖definition size : ℕ := 9\n»  «definition‖theorem» local_size := size
  «‖export colour (red)\n»end inner
theorem found_is : found = «7‖found» := rfl
example : as_number bool.tt = «1‖as_number bool.tt» := rfl
definition last := inner.local_size + shared",
    ),
    ("apart.lean", "theorem alone : true := «trivial‖true.intro»"),
];

/// A project's text and the way it is built.
#[derive(Clone, Debug)]
struct State {
    variants: Vec<usize>,
    deleted: Option<usize>,
    has_crlf: bool,
    arguments: &'static [&'static str],
}

#[derive(PartialEq, Debug)]
struct Results {
    status: i32,
    modules: Vec<String>,
    diagnostics: Vec<String>,
    exports: Vec<(PathBuf, blake3::Hash)>,
}

fn sites() -> Vec<Vec<&'static str>> {
    let starts = TEMPLATES.iter().flat_map(|(_, template)| template.split('«').skip(1));
    starts.map(|rest| rest.split_once('»').unwrap().0.split('‖').collect()).collect()
}

impl State {
    fn sound() -> State {
        State { variants: vec![0; sites().len()], deleted: None, has_crlf: false, arguments: &[] }
    }

    /// Often goes back towards the sound project, or most builds would stop at the first module.
    fn edit(&mut self, random: &mut fastrand::Rng) {
        let site = random.usize(..self.variants.len());
        match random.u8(..20) {
            0 => self.deleted = Some(random.usize(..TEMPLATES.len())),
            1 => self.has_crlf ^= true,
            2 => self.arguments = &["-D", "pp.notation=false"],
            3 => self.arguments = &["--deny-sorry"],
            4 | 5 => self.arguments = &["--keep-going"],
            6..10 => {
                *self = State { variants: self.variants.clone(), ..State::sound() };
                self.variants.iter_mut().filter(|_| random.bool()).for_each(|variant| *variant = 0);
            }
            _ => self.variants[site] = random.usize(..sites()[site].len()),
        }
    }

    fn write(&self, project: &Scratch) {
        let mut chosen = sites().into_iter().zip(&self.variants).map(|(site, &variant)| site[variant]);
        for (index, (path, template)) in TEMPLATES.iter().enumerate() {
            let pieces = template.split(['«', '»']).enumerate();
            let text: String =
                pieces.map(|(n, piece)| if n % 2 == 0 { piece } else { chosen.next().unwrap() }).collect();
            project.write(path, if self.has_crlf { text.replace('\n', "\r\n") } else { text });
            if self.deleted == Some(index) {
                fs::remove_file(project.path(path)).unwrap();
            }
        }
    }

    fn results(&self, project: &Scratch, cache: &str) -> (Results, u64) {
        fs::remove_dir_all(project.path(".out")).ok();
        let fixed = ["export", "--out", ".out", "--message-format", "json", "--cache-dir", cache];
        let run = project.run(&[&fixed, self.arguments].concat());
        assert_eq!(run.warnings(), [""; 0]);
        let exports = if project.path(".out").exists() { project.files(".out") } else { Vec::new() };
        let results = Results {
            status: run.status,
            modules: run.modules().iter().map(|module| module.replace(" cached", " built")).collect(),
            diagnostics: run.diagnostics(),
            exports: exports.into_iter().map(|(path, bytes)| (path, blake3::hash(&bytes))).collect(),
        };
        (results, run.elaborated())
    }
}

/// One project with two caches: one that lasts, and one that never holds more than the shipped library.
struct Comparison {
    project: Scratch,
    library: Vec<(PathBuf, Vec<u8>)>,
    /// Declarations elaborated by the incremental builds, and by the clean ones.
    elaborated: [u64; 2],
}

impl Comparison {
    fn new() -> Comparison {
        let project = Scratch::with(&[("empty.lean", "")]);
        for arguments in [&["-D", "pp.notation=false"][..], &[]] {
            assert_eq!(project.build(arguments).status, 0);
        }
        Comparison { library: project.files(".elab"), project, elaborated: [0, 0] }
    }

    fn check(&mut self, state: &State, context: &str) -> Results {
        state.write(&self.project);
        fs::remove_dir_all(self.project.path(".clean")).ok();
        for (path, bytes) in &self.library {
            self.project.write(&format!(".clean/{}", path.display()), bytes);
        }
        let (incremental, clean) =
            (state.results(&self.project, ".elab"), state.results(&self.project, ".clean"));
        assert_eq!(incremental.0, clean.0, "{context}: {state:?}");
        self.elaborated = [self.elaborated[0] + incremental.1, self.elaborated[1] + clean.1];
        clean.0
    }
}

#[test]
fn each_single_edit_gives_what_a_clean_build_gives() {
    let (mut comparison, sites) = (Comparison::new(), sites());
    let sound = comparison.check(&State::sound(), "the sound project");
    assert_eq!((sound.status, &sound.diagnostics[..]), (0, &[][..]));
    let mut verdicts = [0, 0];
    for (site, variants) in sites.iter().enumerate() {
        for (variant, text) in variants.iter().enumerate().skip(1) {
            let mut state = State::sound();
            state.variants[site] = variant;
            verdicts[comparison.check(&state, text).status as usize] += 1;
            // So that the next edit meets the traces of the sound project.
            State::sound().write(&comparison.project);
            assert_eq!(comparison.project.build(&[]).elaborated(), 0, "after undoing {text:?}");
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 15), "successes and failures: {verdicts:?}");
}

/// `ELAB_TEST_SEED` and `ELAB_TEST_EDITS` choose another sequence, or a longer one.
#[test]
fn random_edits_give_what_a_clean_build_gives() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (seed, mut comparison, mut state) = (setting("ELAB_TEST_SEED", 1), Comparison::new(), State::sound());
    let mut random = fastrand::Rng::with_seed(seed);
    for step in 0..setting("ELAB_TEST_EDITS", 60) {
        (0..random.u8(1..4)).for_each(|_| state.edit(&mut random));
        comparison.check(&state, &format!("seed {seed}, step {step}"));
    }
    let [incremental, clean] = comparison.elaborated;
    assert!(2 * incremental < clean, "too little was reused: {incremental} of {clean} were elaborated");
}
