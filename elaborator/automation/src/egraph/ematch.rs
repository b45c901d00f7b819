//! Heuristic instantiation: matches the triggers of lemmas up to the known equalities, and assumes
//! the instances.

use std::rc::Rc;

use elab_core::{Table, known, option, payload};
use elab_kernel::{Environment, Expr, Name};
use elab_solver::Unfold;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{EGraph, NodeId};
use crate::canonical::Role;
use crate::logic::Fact;
use crate::matching::{Lemma, Match};
use crate::prover::Prover;
use crate::simp::key_of;

/// Bounds the matching itself, which can explode while it finds nothing new.
const STEPS_PER_INSTANCE: u32 = 300;

/// Which lemmas are instantiated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lemmas {
    /// Only the laws and congruences of equivalence relations.
    Laws,
    /// Also the hypotheses and the `[simp]` lemmas.
    Simp,
    /// Also the hypotheses and the `[forward]` lemmas.
    Forward,
}

/// Instantiates lemmas whose patterns match terms of the graph.
#[derive(Clone)]
pub struct Instantiator<'a> {
    lemmas: Lemmas,
    triggers: Vec<Rc<Trigger<'a>>>,
    /// How many of the graph's heads have had their lemmas loaded.
    loaded_heads: usize,
    /// Each instance, as its lemma and the classes that its variables had.
    instances: FxHashSet<(Expr<'a>, SmallVec<[Expr<'a>; 6]>)>,
    instances_left: u32,
    steps_left: u32,
}

struct Trigger<'a> {
    lemma: Lemma<'a>,
    patterns: Vec<Expr<'a>>,
}

/// What a match still has to do, as a list on the stack: match a pattern with a class, or with any term.
struct Todo<'t, 'a> {
    pattern: Expr<'a>,
    class: Option<NodeId>,
    rest: Option<&'t Todo<'t, 'a>>,
}

struct Search<'s, 'c, 'l, 'a> {
    graph: &'s EGraph<'a>,
    prover: &'s mut Prover<'c, 'a>,
    instantiator: &'s mut Instantiator<'a>,
    matches: &'s mut Vec<Match<'l, 'a>>,
}

impl<'a> Instantiator<'a> {
    pub fn new(prover: &Prover<'_, 'a>, lemmas: Lemmas) -> Self {
        let instances_left = prover.options.number(option::BLAST_EMATCH_MAX_INSTANCES);
        Instantiator {
            lemmas,
            triggers: Vec::new(),
            loaded_heads: 0,
            instances: FxHashSet::default(),
            instances_left,
            steps_left: instances_left.saturating_mul(STEPS_PER_INSTANCE),
        }
    }

    pub fn instances_left(&self) -> u32 {
        self.instances_left
    }

    /// Instantiates in rounds, until `target` is proved or nothing new comes.
    pub fn prove(
        &mut self,
        prover: &mut Prover<'_, 'a>,
        graph: &mut EGraph<'a>,
        target: Expr<'a>,
    ) -> Option<Expr<'a>> {
        loop {
            if let Some(proof) = graph.prove(prover, target) {
                return Some(proof);
            }
            self.load(prover, graph);
            let (triggers, mut matches) = (self.triggers.clone(), Vec::new());
            for trigger in &triggers {
                let mut search = Search { graph, prover, instantiator: self, matches: &mut matches };
                search.all(Match::new(&trigger.lemma), &trigger.patterns, None);
            }
            let before = self.instances_left;
            for found in matches {
                if self.instances_left > 0
                    && let Some(fact) = graph.instance(prover, found)
                {
                    self.instances_left -= 1;
                    graph.assume(prover, fact);
                }
            }
            if self.instances_left == before {
                return None;
            }
        }
    }

    /// Takes up the new universal hypotheses, and the lemmas about the symbols that have appeared.
    fn load(&mut self, prover: &mut Prover<'_, 'a>, graph: &mut EGraph<'a>) {
        for fact in graph.quantified.drain(..).filter(|_| self.lemmas != Lemmas::Laws).collect::<Vec<_>>() {
            for patterns in prover.triggers(fact.ty, None) {
                self.add(Lemma::new(fact, &[]), patterns);
            }
        }
        for &head in &graph.heads[std::mem::replace(&mut self.loaded_heads, graph.heads.len())..] {
            if prover.env.has(Table::NoPattern, head) {
                continue;
            }
            match self.lemmas {
                Lemmas::Laws => {}
                Lemmas::Forward => self.load_rows(prover, Table::Forward, head),
                Lemmas::Simp => {
                    for rule in prover.table_rules(Table::Simp, head).iter() {
                        self.add(rule.lemma.clone(), vec![rule.sides.lhs]);
                    }
                    self.load_rows(prover, Table::SimpPattern, head);
                }
            }
            self.load_relation(prover, head);
        }
    }

    fn load_rows(&mut self, prover: &Prover<'_, 'a>, table: Table, head: Name) {
        for row in prover.env.rows(table, head).iter() {
            let (Some(constant), Some(payload::Triggers { statement, multi_patterns })) =
                (prover.env.find(row.name), row.get())
            else {
                continue;
            };
            let proof = prover.constant(row.name, &prover.level_params(constant.level_params()));
            for patterns in multi_patterns {
                let lemma = Lemma::new(Fact { ty: *statement, proof }, constant.level_params());
                self.add(lemma, patterns.to_vec());
            }
        }
    }

    /// The graph knows only equality. Any other equivalence gets its laws and congruences as lemmas.
    fn load_relation(&mut self, prover: &mut Prover<'_, 'a>, head: Name) {
        let is_other = |relation: Name| !super::propagate::is_connective(relation);
        for rule in prover.table_rules(Table::Congr, head).iter().filter(|rule| is_other(rule.sides.name)) {
            self.add(rule.lemma.clone(), vec![rule.sides.lhs, rule.sides.rhs]);
        }
        if !is_other(head) || !prover.env.has(Table::Symm, head) {
            return;
        }
        for table in [Table::Symm, Table::Trans] {
            for constant in prover.env.rows(table, head).iter().filter_map(|row| prover.cx.env.find(row.name))
            {
                let lemma = Lemma::new(prover.generic_fact(constant), constant.level_params());
                let count = lemma.binders.len() as u32;
                let domains =
                    (0..).zip(&lemma.binders).map(|(i, binder)| prover.lift(binder.domain, count - i));
                let premises: Vec<_> = domains.filter(|domain| domain.head_name() == Some(head)).collect();
                self.add(lemma, premises);
            }
        }
    }

    fn add(&mut self, lemma: Lemma<'a>, patterns: Vec<Expr<'a>>) {
        let is_known =
            |known: &Rc<Trigger<'a>>| known.lemma.proof == lemma.proof && known.patterns == patterns;
        if !patterns.is_empty() && !self.triggers.iter().any(is_known) {
            self.triggers.push(Rc::new(Trigger { lemma, patterns }));
        }
    }
}

impl<'l, 'a> Search<'_, '_, 'l, 'a> {
    /// Matches each of `patterns` with any term.
    fn all(&mut self, found: Match<'l, 'a>, patterns: &[Expr<'a>], rest: Option<&Todo<'_, 'a>>) {
        match patterns.split_last() {
            Some((&pattern, earlier)) => self.all(found, earlier, Some(&Todo { pattern, class: None, rest })),
            None => self.run(found, rest),
        }
    }

    fn run(&mut self, mut found: Match<'l, 'a>, todo: Option<&Todo<'_, 'a>>) {
        let Some(steps_left) = self.instantiator.steps_left.checked_sub(1) else { return };
        self.instantiator.steps_left = steps_left;
        let Some(&Todo { pattern, class, rest }) = todo else { return self.record(found) };
        let graph = self.graph;
        let Some(class) = class else {
            let candidates = graph.applications.get(&key_of(pattern)).into_iter().flatten();
            return candidates.for_each(|&id| self.member(&found, pattern, id, rest));
        };
        let Some(variable) = found.variable(found.lemma.pattern(pattern)) else {
            return graph.members(class).for_each(|id| self.member(&found, pattern, id, rest));
        };
        let term = graph.nodes[class].term;
        let known = *found.values[variable].get_or_insert(term);
        if known.same(term) || graph.ids.get(&known).is_some_and(|&id| graph.are_equal(id, class)) {
            self.run(found, rest);
        }
    }

    /// Matches a pattern that is no variable with one particular term.
    fn member(&mut self, found: &Match<'l, 'a>, pattern: Expr<'a>, id: NodeId, rest: Option<&Todo<'_, 'a>>) {
        let (node, head, lemma) = (&self.graph.nodes[id], pattern.head(), found.lemma);
        if head.same(pattern) || head.has_loose_vars() {
            let mut found = found.clone();
            if found.term(self.prover, lemma.pattern(pattern), node.term) {
                self.run(found, rest);
            }
            return;
        }
        let Some(parameters) = node.parameters.as_ref().filter(|_| node.head.head_name() == head.head_name())
        else {
            return;
        };
        if !(node.is_distinct || self.graph.is_heterogeneous) || pattern.num_args() != parameters.len() {
            return;
        }
        let mut found = found.clone();
        if !found.term(self.prover, lemma.pattern(head), node.head) {
            return;
        }
        let mut values = SmallVec::<[(Expr<'a>, NodeId); 4]>::new();
        for (i, (pattern, arg)) in pattern.args().into_iter().zip(node.term.args()).enumerate() {
            match (parameters[i].role, node.children[i]) {
                (Role::Value, Some(child)) => values.push((pattern, child)),
                (role, _) if found.argument(self.prover, role, lemma.pattern(pattern), arg) => {}
                _ => return,
            }
        }
        self.arguments(found, &values, rest);
    }

    fn arguments(
        &mut self,
        found: Match<'l, 'a>,
        values: &[(Expr<'a>, NodeId)],
        rest: Option<&Todo<'_, 'a>>,
    ) {
        match values.split_last() {
            Some((&(pattern, class), earlier)) => {
                self.arguments(found, earlier, Some(&Todo { pattern, class: Some(class), rest }));
            }
            None => self.run(found, rest),
        }
    }

    fn record(&mut self, found: Match<'l, 'a>) {
        let graph = self.graph;
        let class_of = |value: &Expr<'a>| match graph.ids.get(value) {
            Some(&id) if !graph.is_heterogeneous => graph.nodes[graph.root(id)].term,
            _ => *value,
        };
        let classes = found.values.iter().flatten().map(class_of).collect();
        if self.instantiator.instances.insert((found.lemma.proof, classes)) {
            self.matches.push(found);
        }
    }
}

impl<'a> EGraph<'a> {
    /// The instance for a match. Premises that have no proof stay premises.
    fn instance(&mut self, prover: &mut Prover<'_, 'a>, mut found: Match<'_, 'a>) -> Option<Fact<'a>> {
        let lemma = found.lemma;
        let mut premises = Vec::new();
        for variable in 0..found.values.len() {
            // Up to equality, a value may have matched whose type is only equal to the one that is needed.
            if let Some(value) =
                found.values[variable].filter(|_| lemma.binders[variable].domain.as_app().is_some())
                && let Some(expected) = found.instantiate(prover, lemma.domain(variable))
                && !prover.convertible(Unfold::Semireducible, expected, prover.type_of(value))
            {
                found.values[variable] = self.cast(prover, value, expected);
            }
        }
        found.needs_type_check |= self.is_heterogeneous;
        if !found.match_types(prover) || !found.resolve_instances(prover) {
            return None;
        }
        while let Some(variable) = found.values.iter().position(Option::is_none) {
            let premise =
                found.instantiate(prover, lemma.domain(variable)).filter(|&it| prover.is_proposition(it))?;
            premises.push(prover.assume(premise));
            found.values[variable] = premises.last().copied();
        }
        let conclusion = found.instantiate(prover, lemma.pattern(lemma.conclusion))?;
        let proof = prover.lambda_over(&premises, found.proof(prover)?);
        Some(Fact { ty: prover.canonical(prover.pi_over(&premises, conclusion)), proof })
    }

    /// A term of type `expected` that is equal to `value`.
    fn cast(&mut self, prover: &mut Prover<'_, 'a>, value: Expr<'a>, expected: Expr<'a>) -> Option<Expr<'a>> {
        let (actual, expected) = (prover.canonical_type_of(value), prover.canonical(expected));
        if prover.is_proposition(expected) {
            return None;
        }
        let id = self.add(prover, value);
        let mut members = self.members(id).map(|member| self.nodes[member].term);
        if let Some(member) = members.find(|&member| prover.canonical_type_of(member) == expected) {
            return Some(member);
        }
        drop(members);
        let args = [actual, expected, self.prove_equal(prover, actual, expected)?, value];
        let cast = prover.canonical(prover.const_app(*known::CAST, &[prover.level_of(actual)], &args));
        self.add(prover, cast);
        Some(cast)
    }
}
