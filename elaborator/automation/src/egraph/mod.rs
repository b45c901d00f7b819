//! Congruence closure: classes of terms that are known to be equal, perhaps heterogeneously.
//!
//! A proposition is known when it is in the class of `true` or of `false`. Merging records only a
//! reason, from which [`explain`] builds a proof if one is ever needed.

mod ematch;
mod equalities;
mod explain;
mod propagate;
mod trigger;

use std::cell::RefCell;
use std::rc::Rc;

use elab_core::known;
use elab_kernel::{Expr, ExprKind, Name};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub use ematch::{Instantiator, Lemmas};

use crate::canonical::{Parameter, Role};
use crate::logic::Fact;
use crate::prover::Prover;
use crate::search::constructor_of;
use crate::simp::key_of;

type NodeId = usize;
/// One for each argument. An argument that carries no information has none.
type Children = SmallVec<[Option<NodeId>; 6]>;

const TRUE: NodeId = 0;
const FALSE: NodeId = 1;

/// Terms in classes of equal ones, closed under congruence.
#[derive(Clone, Default)]
pub struct EGraph<'a> {
    nodes: Vec<Node<'a>>,
    ids: FxHashMap<Expr<'a>, NodeId>,
    /// The applications, by function and classes of arguments. A key with an outdated class is never asked for.
    signatures: FxHashMap<(Expr<'a>, Children), NodeId>,
    /// The applications by the key of their head, and those keys in order of appearance.
    applications: FxHashMap<Name, Vec<NodeId>>,
    heads: Vec<Name>,
    merges: Vec<(NodeId, NodeId, Reason<'a>)>,
    /// Pairs of constructor applications that have become equal.
    collisions: Vec<(NodeId, NodeId)>,
    /// The compound propositions from which something may still follow.
    unsettled: Vec<NodeId>,
    /// Equations between functions.
    equal_functions: Vec<Fact<'a>>,
    /// The applications to which those have been applied, by equation.
    applied_functions: FxHashSet<(usize, NodeId)>,
    /// The universal statements that are known, for e-matching to take.
    quantified: Vec<Fact<'a>>,
    /// Whether some class has members of different types.
    is_heterogeneous: bool,
    contradiction: Option<Expr<'a>>,
    /// The congruences that have been explained. Their proofs hold only on this graph's branch.
    congruences: RefCell<FxHashMap<(NodeId, NodeId), explain::Path<'a>>>,
    /// How many merges have been carried out.
    unions: usize,
}

#[derive(Clone)]
struct Node<'a> {
    term: Expr<'a>,
    head: Expr<'a>,
    children: Children,
    parameters: Option<Rc<[Parameter]>>,
    root: NodeId,
    /// The members of a class form a ring.
    next: NodeId,
    /// The way to the root of the class's proof tree.
    edge: Option<(NodeId, Reason<'a>)>,
    /// Whether no older application is congruent to this one.
    is_distinct: bool,
    /// A proof or a refutation of the term, if it is a proposition and one was given.
    evidence: Option<(bool, Expr<'a>)>,
    /// The remaining fields are about the class, and valid at its root.
    size: usize,
    parents: Vec<NodeId>,
    constructor: Option<(Name, NodeId)>,
}

#[derive(Clone, Copy)]
enum Reason<'a> {
    /// A proof of `=`, `==` or `↔` (the relation) from the given node to the other.
    Given(Name, NodeId, Expr<'a>),
    /// The evidence of the proposition.
    Evidence,
    Congruence,
}

impl<'a> EGraph<'a> {
    /// The node for a canonical term. Its congruences wait for [`EGraph::close`].
    fn add(&mut self, prover: &mut Prover<'_, 'a>, term: Expr<'a>) -> NodeId {
        if self.nodes.is_empty() {
            for value in [true, false] {
                self.add_leaf(prover.truth(value));
            }
        }
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let id = match term.kind() {
            ExprKind::App(..) if !term.is_flex() => self.add_application(prover, term),
            ExprKind::Pi(pi) if prover.is_proposition(term) => {
                let is_implication = prover.is_proposition(pi.domain);
                let premise = is_implication.then(|| self.add(prover, pi.domain));
                let conclusion = (!pi.body.has_loose_vars()).then(|| self.add(prover, pi.body));
                let id = self.add_leaf(term);
                self.nodes[id].children.extend([premise, conclusion]);
                self.unsettled.push(id);
                id
            }
            _ => self.add_leaf(term),
        };
        if let Some((original, proof)) = as_cast(prover, term) {
            let original = self.add(prover, original);
            self.merges.push((id, original, Reason::Given(*known::HEQ, id, proof)));
            self.is_heterogeneous = true;
        }
        let is_numeral = [*known::ZERO, *known::ONE].map(Some).contains(&term.head_name());
        let constructor = constructor_of(prover, if is_numeral { prover.whnf(term) } else { term });
        self.nodes[id].constructor = constructor.map(|name| (name, id));
        if let Some(numeral) = as_numeral(prover, term) {
            let (numeral, proof) = (self.add(prover, numeral), prover.rule_about(*known::EQ_REFL, &[term]));
            self.merges.push((id, numeral, Reason::Given(*known::EQ, id, proof)));
        }
        id
    }

    fn add_leaf(&mut self, term: Expr<'a>) -> NodeId {
        let id = *self.ids.entry(term).or_insert(self.nodes.len());
        if id == self.nodes.len() {
            self.nodes.push(Node {
                term,
                head: term,
                children: Children::new(),
                parameters: None,
                root: id,
                next: id,
                edge: None,
                is_distinct: true,
                evidence: None,
                size: 1,
                parents: Vec::new(),
                constructor: None,
            });
        }
        id
    }

    fn add_application(&mut self, prover: &mut Prover<'_, 'a>, term: Expr<'a>) -> NodeId {
        let (head, args) = term.spine();
        let parameters = prover.parameters(head, &args);
        let mut children = Children::new();
        for (&arg, parameter) in args.iter().zip(parameters.iter()) {
            children.push(match parameter.role {
                Role::Proof => None,
                Role::Value | Role::Instance if prover.is_unique(arg) => None,
                Role::Instance => Some(self.add_leaf(arg)),
                Role::Value | Role::Type => Some(self.add(prover, arg)),
            });
        }
        let id = self.add_leaf(term);
        for &child in children.iter().flatten() {
            let root = self.root(child);
            self.nodes[root].parents.push(id);
        }
        let node = &mut self.nodes[id];
        (node.head, node.children, node.parameters) = (head, children, Some(parameters));
        self.register(id);
        let key = key_of(term);
        self.heads.extend((!self.applications.contains_key(&key)).then_some(key));
        self.applications.entry(key).or_default().push(id);
        if propagate::is_connective(key) || prover.as_related(term).is_some() {
            self.unsettled.push(id);
        }
        id
    }

    fn root(&self, id: NodeId) -> NodeId {
        self.nodes[id].root
    }

    fn are_equal(&self, a: NodeId, b: NodeId) -> bool {
        self.root(a) == self.root(b)
    }

    fn members(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), move |&member| {
            Some(self.nodes[member].next).filter(|&next| next != id)
        })
    }

    /// Files an application under its present signature, or finds it congruent to the one that is there.
    fn register(&mut self, id: NodeId) {
        let node = &self.nodes[id];
        let classes = node.children.iter().map(|child| child.map(|child| self.root(child))).collect();
        let other = *self.signatures.entry((node.head, classes)).or_insert(id);
        if other != id {
            self.nodes[id].is_distinct = false;
            self.merges.push((id, other, Reason::Congruence));
        }
    }

    /// Carries out the pending merges, and those that follow by congruence.
    fn close(&mut self) {
        while let Some((a, b, reason)) = self.merges.pop() {
            if self.are_equal(a, b) {
                continue;
            }
            if matches!(reason, Reason::Congruence) && self.changes_type(a, b) {
                self.is_heterogeneous = true;
            }
            let is_smaller = self.nodes[self.root(a)].size <= self.nodes[self.root(b)].size;
            let (from, to) = if is_smaller { (a, b) } else { (b, a) };
            self.make_proof_root(from);
            self.nodes[from].edge = Some((to, reason));
            self.unite(self.root(from), self.root(to));
        }
    }

    fn unite(&mut self, old: NodeId, root: NodeId) {
        self.unions += 1;
        let mut member = old;
        while self.nodes[member].root == old {
            self.nodes[member].root = root;
            member = self.nodes[member].next;
        }
        (self.nodes[old].next, self.nodes[root].next) = (self.nodes[root].next, self.nodes[old].next);
        self.nodes[root].size += self.nodes[old].size;
        match (self.nodes[old].constructor, self.nodes[root].constructor) {
            (Some((_, a)), Some((_, b))) => self.collisions.push((a, b)),
            (moved, kept) => self.nodes[root].constructor = kept.or(moved),
        }
        for parent in std::mem::take(&mut self.nodes[old].parents) {
            if self.nodes[parent].is_distinct {
                self.register(parent);
                self.nodes[root].parents.push(parent);
            }
        }
    }

    /// Turns the edges around, so that those of the class lead to `id`.
    fn make_proof_root(&mut self, mut id: NodeId) {
        let mut reversed = None;
        while let Some((target, reason)) = std::mem::replace(&mut self.nodes[id].edge, reversed) {
            (reversed, id) = (Some((id, reason)), target);
        }
    }

    /// Whether two congruent applications differ in an argument that their type mentions.
    fn changes_type(&self, a: NodeId, b: NodeId) -> bool {
        let (a, b) = (&self.nodes[a], &self.nodes[b]);
        let parameters = a.parameters.iter().flat_map(|parameters| parameters.iter());
        parameters.enumerate().any(|(i, parameter)| parameter.is_in_result && a.children[i] != b.children[i])
    }
}

/// The term that `e` merely gives another type, and a proof of `e == term`.
fn as_cast<'a>(prover: &Prover<'_, 'a>, e: Expr<'a>) -> Option<(Expr<'a>, Expr<'a>)> {
    let (_, levels) = e.head().as_const()?;
    if let Some(args @ [.., original]) = e.match_app::<4>(*known::CAST) {
        return Some((original, prover.const_app(*known::CAST_HEQ, levels, &args)));
    }
    let [_, a, motive, original, b, equation] = e.match_app(*known::EQ_REC)?;
    let generic = prover.generalize(a);
    let cast = prover.apps(e.head(), &[prover.type_of(a), a, motive, original, generic[0], generic[1]]);
    let base = prover.rule_about(*known::HEQ_REFL, &[original]);
    Some((original, prover.transport(a, generic, explain::heq(prover, cast, original), base, [b, equation])))
}

/// `0` for `nat.zero`: types and recursors have the one, and lemmas the other.
fn as_numeral<'a>(prover: &mut Prover<'_, 'a>, e: Expr<'a>) -> Option<Expr<'a>> {
    e.match_app::<0>(*known::NAT_ZERO)?;
    let nat = prover.type_of(e);
    let levels = [prover.level_of(nat)];
    let instance = prover.instance(prover.const_app(*known::HAS_ZERO, &levels, &[nat]))?;
    let numeral = prover.canonical(prover.const_app(*known::ZERO, &levels, &[nat, instance]));
    (prover.whnf(numeral) == e).then_some(numeral)
}
