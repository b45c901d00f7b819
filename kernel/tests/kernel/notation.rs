//! A small notation for fully explicit terms.
//!
//! `Π (x : A) (y : B), t`, `λ (x : A), t`, `A → B`, `Prop`, `Type.{u + 1}`, `c.{(max u v) 0}`, and `#0` for a
//! loose variable. A level whose name starts with `g` is global.

use elab_kernel::{Arena, BinderInfo, Expr, Level, LevelKind, Name};

pub fn term<'a>(arena: &'a Arena<'a>, text: &str) -> Expr<'a> {
    let spaced = [".{", "}", "(", ")", ","]
        .iter()
        .fold(text.to_owned(), |text, it| text.replace(it, &format!(" {it} ")));
    let mut parser = Parser { arena, tokens: spaced.split_whitespace().rev().collect(), bound: Vec::new() };
    let term = parser.term();
    assert_eq!(parser.tokens, [""; 0], "left over in {text}");
    term
}

struct Parser<'a, 't> {
    arena: &'a Arena<'a>,
    /// The next one is last.
    tokens: Vec<&'t str>,
    bound: Vec<Expr<'a>>,
}

impl<'a, 't> Parser<'a, 't> {
    fn next(&mut self) -> &'t str {
        self.tokens.pop().expect("a token")
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn term(&mut self) -> Expr<'a> {
        let is_pi = self.eat("Π");
        if is_pi || self.eat("λ") {
            let outer = self.bound.len();
            while self.eat("(") {
                let name = Name::new(self.next());
                assert!(self.eat(":"));
                let ty = self.term();
                assert!(self.eat(")"));
                self.bound.push(self.arena.fresh_local(name, ty, BinderInfo::Explicit));
            }
            assert!(self.eat(","));
            let body = self.term();
            let binders = self.bound.split_off(outer);
            return if is_pi {
                self.arena.pi_over(&binders, body)
            } else {
                self.arena.lambda_over(&binders, body)
            };
        }
        let mut term = self.atom();
        while !matches!(self.tokens.last(), None | Some(&(")" | "→"))) {
            term = self.arena.app(term, self.atom());
        }
        if self.eat("→") { self.arena.arrow(term, self.term()) } else { term }
    }

    fn atom(&mut self) -> Expr<'a> {
        let token = self.next();
        if token == "(" {
            let term = self.term();
            assert!(self.eat(")"));
            return term;
        }
        let mut levels = Vec::new();
        if self.eat(".{") {
            while !self.eat("}") {
                levels.push(self.level());
            }
        }
        match (token, token.strip_prefix('#')) {
            ("Prop", _) => self.arena.prop(),
            ("Type", _) => self.arena.sort(levels[0]),
            (_, Some(index)) => self.arena.var(index.parse().unwrap()),
            _ => {
                let name = Name::new(token);
                let variable = self.bound.iter().copied().rfind(|variable| variable.local().name == name);
                variable.unwrap_or_else(|| self.arena.constant(name, &levels))
            }
        }
    }

    /// Levels are taken as written, unsimplified.
    fn level(&mut self) -> Level<'a> {
        let arena = self.arena;
        let base = match self.next() {
            "(" => {
                let level = self.level();
                assert!(self.eat(")"));
                level
            }
            "max" => arena.level(LevelKind::Max(self.level(), self.level())),
            "imax" => arena.level(LevelKind::IMax(self.level(), self.level())),
            token if token.starts_with('g') => arena.level(LevelKind::Global(Name::new(token))),
            token => token
                .parse()
                .map_or_else(|_| arena.level_param(Name::new(token)), |n| arena.level_add(Level::ZERO, n)),
        };
        if self.eat("+") { arena.level_add(base, self.next().parse().unwrap()) } else { base }
    }
}
