//! Receipts that are each genuine, put together as a faulty elaborator might. The ledger must refuse them.

use std::sync::Arc;

use elab_certifier::{Accepted, Declaration, Fault, Item, Ledger, discrepancy};
use elab_kernel::{Arena, Expr, Limits, Mode, Name, Receipt, Signature, TermBounds, freeze};

use crate::Shown;

/// `Prop`, or a constant.
fn term(text: &str) -> Expr<'static> {
    Arena::with(TermBounds::On, |arena| {
        freeze(if text == "Prop" { arena.prop() } else { arena.constant(Name::new(text), &[]) })
    })
}

/// Has the kernel check `keyword name type [value]` after `before`.
fn check(text: &str, before: &[&Accepted]) -> Accepted {
    let words: Vec<&str> = text.split(' ').collect();
    let signature = Signature { name: Name::new(words[1]), level_params: Vec::new(), ty: term(words[2]) };
    let declaration = match words[0] {
        "axiom" => Declaration::Axiom(signature),
        "definition" => Declaration::Definition(signature, term(words[3])),
        "theorem" => Declaration::Theorem(signature, term(words[3])),
        _ => Declaration::Example(signature, term(words[3])),
    };
    let shown = Shown(before.iter().flat_map(|it| &it.constants).copied().collect());
    Item::new(declaration).check(&shown, Limits::MOST).unwrap()
}

fn receipts(all: &[&Accepted]) -> Vec<Arc<Receipt>> {
    all.iter().flat_map(|it| &it.receipts).cloned().collect()
}

fn fault(receipts: Vec<Arc<Receipt>>) -> Option<Fault> {
    Ledger::default().certify(Mode::Standard, &[], receipts).err().map(|rejection| rejection.fault)
}

/// Two propositions, and a proof of the first.
fn start() -> [Accepted; 3] {
    let (yes, no) = (check("axiom yes Prop", &[]), check("axiom no Prop", &[]));
    let holds = check("axiom holds yes", &[&yes]);
    [yes, no, holds]
}

#[test]
fn a_dangling_name_is_rejected() {
    let [yes, _, holds] = &start();
    let claim = &check("theorem claim yes holds", &[yes, holds]);
    assert_eq!(fault(receipts(&[yes, holds, claim])), None);
    assert_eq!(fault(receipts(&[yes, claim])), Some(Fault::Dangling(Name::new("holds"))));
    assert_eq!(fault(receipts(&[yes, claim, holds])), Some(Fault::Dangling(Name::new("holds"))));
}

#[test]
fn a_rebound_name_is_rejected() {
    let [yes, no, holds] = &start();
    let (first, second) = (&check("definition p Prop yes", &[yes]), &check("definition p Prop no", &[no]));
    let claim = &check("theorem claim p holds", &[yes, holds, first]);
    assert_eq!(fault(receipts(&[yes, no, holds, first, claim])), None);
    assert_eq!(fault(receipts(&[yes, no, holds, second, claim])), Some(Fault::Rebound));
    assert_eq!(fault(receipts(&[yes, no, holds, first, claim, second])), Some(Fault::Repeated));
}

#[test]
fn a_swapped_proof_is_rejected() {
    let [yes, no, holds] = &start();
    let (first, second) = (&check("theorem p Prop yes", &[yes]), &check("theorem p Prop no", &[no]));
    let claim = &check("theorem claim p holds", &[yes, holds, first]);
    assert_eq!(fault(receipts(&[yes, no, holds, first, claim])), None);
    assert_eq!(fault(receipts(&[yes, no, holds, second, claim])), Some(Fault::Rebound));
    assert_eq!(discrepancy(&first.receipts, &first.constants), None);
    assert_eq!(discrepancy(&first.receipts, &second.constants), Some(Name::new("p")));

    let mut mixed = receipts(&[yes, no, holds, &check("theorem other Prop no", &[no])]);
    *mixed.last_mut().unwrap() = first.receipts[1].clone();
    assert_eq!(fault(mixed), Some(Fault::Unproved));
}

#[test]
fn a_missing_proof_is_rejected() {
    let [yes, _, holds] = &start();
    let all = receipts(&[yes, holds, &check("theorem claim yes holds", &[yes, holds])]);
    assert_eq!(fault(all[..3].to_vec()), Some(Fault::Unproved));
    assert_eq!(fault([&all[..2], &all[3..]].concat()), Some(Fault::StrayProof));
}

#[test]
fn an_example_declares_nothing() {
    let [yes, _, holds] = &start();
    let (example, theorem) =
        (&check("example e yes holds", &[yes, holds]), &check("theorem e yes holds", &[yes, holds]));
    let user = &check("theorem user yes e", &[yes, theorem]);
    assert_eq!(fault(receipts(&[yes, holds, example, theorem, user])), None);
    assert_eq!(fault(receipts(&[yes, holds, example, user])), Some(Fault::Dangling(Name::new("e"))));
}

#[test]
fn nothing_takes_the_name_of_sorry() {
    assert_eq!(fault(check("axiom sorry Prop", &[]).receipts), Some(Fault::Repeated));
}

#[test]
fn the_other_logic_and_other_ledgers_do_not_count() {
    let (own, other, axiom) = (Ledger::default(), Ledger::default(), check("axiom p Prop", &[]).receipts);
    assert_eq!(own.certify(Mode::Hott, &[], axiom.clone()).err().unwrap().fault, Fault::Foreign);
    let [here, there] =
        [&own, &other].map(|ledger| ledger.certify(Mode::Standard, &[], axiom.clone()).unwrap());
    assert!(own.certify(Mode::Standard, &[&here], Vec::new()).is_ok());
    for (mode, import) in [(Mode::Standard, &there), (Mode::Hott, &here)] {
        assert_eq!(own.certify(mode, &[import], Vec::new()).err().unwrap().fault, Fault::Foreign);
    }
}
