//! From bytes to a term, and the check that they are one.

use super::{FlatTerm, tag};
use crate::level::LevelNode;
use crate::node::Node;
use crate::{
    Arena, Binder, BinderInfo, Expr, ExprKind, Level, LevelKind, LevelMetaId, Local, MAX_LEVEL_SIZE, Mark,
    Meta, MetaId, Name, frozen,
};

/// In the order of their numbers.
const BINDER_INFOS: [BinderInfo; 5] = [
    BinderInfo::Explicit,
    BinderInfo::Implicit,
    BinderInfo::StrictImplicit,
    BinderInfo::Instance,
    BinderInfo::Recursive,
];

const WELL_FORMED: &str = "a flat term is well formed";

/// The bytes that are left. Each step gives `None` if they make no sense.
struct Code<'c>(&'c [u8]);

/// `None` unless every entry refers to what is there and no level is oversized, which only damaged input fails.
pub(super) fn count_nodes(names: &[Name], code: &[u8]) -> Option<usize> {
    let code = &mut Code(code);
    let (mut level_sizes, mut lists, mut nodes): (Vec<u16>, Vec<()>, Vec<()>) = Default::default();
    while let Some(tag) = code.byte() {
        let mut level_size = |parts: usize| {
            let size = (0..parts).try_fold(1u16, |size, _| size.checked_add(code.pick(&level_sizes)?))?;
            (size <= MAX_LEVEL_SIZE).then_some(size)
        };
        match tag {
            tag::ZERO | tag::SUCC | tag::MAX | tag::IMAX => {
                let size = level_size(usize::from(tag).min(2))?;
                level_sizes.push(size);
            }
            tag::PARAM | tag::GLOBAL => level_sizes.push(code.pick(names).map(|_| 1)?),
            tag::LEVEL_META => level_sizes.push(code.number().map(|_| 1)?),
            tag::LEVEL_LIST => {
                lists.push((0..code.number()?).try_for_each(|_| code.pick(&level_sizes).map(drop))?)
            }
            _ => {
                let children = match tag {
                    tag::APP => 2,
                    tag::VAR => code.number().map(|_| 0)?,
                    tag::SORT => code.pick(&level_sizes).map(|_| 0)?,
                    tag::CONST => code.pick(names).and(code.pick(&lists)).map(|()| 0)?,
                    tag::LAMBDA | tag::PI => code.pick(names).and(code.pick(&BINDER_INFOS)).map(|_| 2)?,
                    tag::LOCAL => {
                        code.pick(names).and(code.pick(&BINDER_INFOS)).and(code.number()).map(|_| 1)?
                    }
                    tag::META => code.number().map(|_| 1)?,
                    tag::MARKED => code.mark().map(|_| 1)?,
                    _ => return None,
                };
                (0..children).try_for_each(|_| code.pick_back(&nodes))?;
                nodes.push(());
            }
        }
    }
    Some(nodes.len()).filter(|&count| count > 0)
}

impl FlatTerm {
    pub(super) fn thaw(&self) -> Expr<'static> {
        let mut cells =
            frozen::keep_boxed(Box::<[Node<'static>]>::new_uninit_slice(self.num_nodes)).iter_mut();
        let term = self.read(
            |kind| Level(frozen::keep(LevelNode::new(kind))),
            |list| frozen::keep_boxed(list),
            |kind| Some(Expr(cells.next()?.write(Node::new(kind, 0)))),
        );
        term.expect(WELL_FORMED)
    }

    pub(super) fn unpack_in<'a>(&self, arena: &Arena<'a>) -> Expr<'a> {
        let term = self.read(
            |kind| arena.level(kind),
            |list| arena.alloc_slice(&list),
            |kind| Some(arena.node(kind)),
        );
        term.expect(WELL_FORMED)
    }

    fn read<'a>(
        &self,
        make_level: impl Fn(LevelKind<'a>) -> Level<'a>,
        make_list: impl Fn(Box<[Level<'a>]>) -> &'a [Level<'a>],
        mut make_node: impl FnMut(ExprKind<'a>) -> Option<Expr<'a>>,
    ) -> Option<Expr<'a>> {
        let (code, names) = (&mut Code(&self.code), &self.names);
        let (mut levels, mut lists) = (Vec::new(), Vec::new());
        let mut exprs = Vec::with_capacity(self.num_nodes);
        while let Some(tag) = code.byte() {
            if tag == tag::LEVEL_LIST {
                lists
                    .push(make_list((0..code.number()?).map(|_| code.pick(&levels)).collect::<Option<_>>()?));
                continue;
            }
            if tag < tag::LEVEL_LIST {
                let kind = match tag {
                    tag::ZERO => LevelKind::Zero,
                    tag::SUCC => LevelKind::Succ(code.pick(&levels)?),
                    tag::MAX => LevelKind::Max(code.pick(&levels)?, code.pick(&levels)?),
                    tag::IMAX => LevelKind::IMax(code.pick(&levels)?, code.pick(&levels)?),
                    tag::PARAM => LevelKind::Param(code.pick(names)?),
                    tag::GLOBAL => LevelKind::Global(code.pick(names)?),
                    _ => LevelKind::Meta(LevelMetaId(code.number()?)),
                };
                levels.push(make_level(kind));
                continue;
            }
            let kind = match tag {
                tag::APP => ExprKind::App(code.pick_back(&exprs)?, code.pick_back(&exprs)?),
                tag::VAR => ExprKind::Var(code.number()?),
                tag::SORT => ExprKind::Sort(code.pick(&levels)?),
                tag::CONST => ExprKind::Const(code.pick(names)?, code.pick(&lists)?),
                tag::LAMBDA | tag::PI => {
                    let (name, info) = (code.pick(names)?, code.pick(&BINDER_INFOS)?);
                    let binder =
                        Binder { name, info, domain: code.pick_back(&exprs)?, body: code.pick_back(&exprs)? };
                    if tag == tag::PI { ExprKind::Pi(binder) } else { ExprKind::Lambda(binder) }
                }
                tag::LOCAL => {
                    let (name, info) = (code.pick(names)?, code.pick(&BINDER_INFOS)?);
                    ExprKind::Local(Local { name, info, id: code.number()?, ty: code.pick_back(&exprs)? })
                }
                tag::META => ExprKind::Meta(Meta { id: MetaId(code.number()?), ty: code.pick_back(&exprs)? }),
                _ => ExprKind::Marked(code.mark()?, code.pick_back(&exprs)?),
            };
            exprs.push(make_node(kind)?);
        }
        exprs.last().copied()
    }
}

impl Code<'_> {
    #[inline]
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    #[inline]
    fn number(&mut self) -> Option<u32> {
        let mut number = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = self.byte()?;
            number |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    /// The item at the place that the next number gives.
    #[inline]
    fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.number()? as usize).copied()
    }

    /// As [`Code::pick`], counting from the end.
    #[inline]
    fn pick_back<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(items.len().checked_sub(self.number()? as usize)?).copied()
    }

    fn mark(&mut self) -> Option<Mark> {
        let (kind, number) = (self.number()?, self.number()?);
        [Mark::Inaccessible, Mark::Abstract(number), Mark::PatternHint, Mark::Have, Mark::Let]
            .get(kind as usize)
            .copied()
    }
}
