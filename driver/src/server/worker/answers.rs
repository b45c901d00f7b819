//! The answers to the editor's requests, from the engine's terms into the protocol's.

use std::sync::Arc;

use elab_engine::Cancellation;
use elab_engine::editing::{
    Catalogue, Completion, CompletionKind, ConstantKind, Place, Symbol, SymbolKind, View, Workspace,
};
use lsp_server::ErrorCode;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, Hover, HoverContents, Location,
    TextDocumentPositionParams, TextEdit, WorkspaceSymbolParams,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::abbreviations::symbols_for;
use super::markup::{goals_markup, hover_markup};
use super::uris::Uris;
use crate::server::lines::Lines;
use crate::server::link::Client;

/// All that a request is answered from, as it was when the request came.
pub struct Context {
    pub client: Client,
    pub catalogue: Arc<Catalogue>,
    pub workspace: Workspace,
    pub uris: Uris,
    /// Of the document that the request names, if that is open.
    pub view: Option<View>,
    pub stop: Cancellation,
}

type Refusal = (ErrorCode, String);

impl Context {
    /// Where there is nothing to say, as in a document that is not open, the answer is null.
    pub fn answer(&self, method: &str, parameters: &Value) -> Result<Value, Refusal> {
        let at = || Ok(self.place(&typed(parameters)?));
        let answer = match method {
            "textDocument/hover" => at()?.and_then(|(view, offset)| self.hover(view, offset)),
            "textDocument/definition" => at()?.map(|(view, offset)| self.definition(view, offset)),
            "textDocument/references" => {
                let with_declaration = parameters["context"]["includeDeclaration"] == true;
                at()?.and_then(|(view, offset)| self.references(view, offset, with_declaration))
            }
            "textDocument/completion" => self.completions(&typed(parameters)?).map(|list| json!(list)),
            "textDocument/documentSymbol" => self.view.as_ref().and_then(|view| self.outline(view)),
            "workspace/symbol" => Some(self.symbols(&typed(parameters)?)),
            "$/lean/plainGoal" => at()?.and_then(|(view, offset)| self.goals(view, offset)),
            "$/lean/plainTermGoal" => at()?.and_then(|(view, offset)| self.expected_type(view, offset)),
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no method '{method}'"))),
        };
        Ok(answer.unwrap_or_default())
    }

    fn hover(&self, view: &View, offset: usize) -> Option<Value> {
        let hover = self.catalogue.hover(&view.read_until(offset, &self.stop)?, offset, &self.stop)?;
        let contents = HoverContents::Markup(hover_markup(&hover, self.client.shows_markdown));
        Some(json!(Hover { contents, range: hover.range.map(|range| self.lines(&view.text).range(range)) }))
    }

    fn goals(&self, view: &View, offset: usize) -> Option<Value> {
        let goals = view.read_until(offset, &self.stop)?.goals(offset, &self.stop)?;
        Some(json!({ "rendered": goals_markup(&goals), "goals": goals }))
    }

    fn expected_type(&self, view: &View, offset: usize) -> Option<Value> {
        let (range, goal) = view.read_until(offset, &self.stop)?.expected_type(offset, &self.stop)?;
        Some(json!({ "goal": goal, "range": self.lines(&view.text).range(range) }))
    }

    fn definition(&self, view: &View, offset: usize) -> Value {
        self.locations(&self.catalogue.definition(view, offset, &self.stop))
    }

    fn references(&self, view: &View, offset: usize, with_declaration: bool) -> Option<Value> {
        let reading = view.read_until(usize::MAX, &self.stop)?;
        Some(self.locations(&self.catalogue.references(
            &self.workspace,
            &reading,
            offset,
            with_declaration,
            &self.stop,
        )))
    }

    fn completions(&self, parameters: &CompletionParams) -> Option<CompletionList> {
        let (view, offset) = self.place(&parameters.text_document_position)?;
        let lines = self.lines(&view.text);
        let mut items = symbols_for(&view.text, &lines, offset);
        let trigger = parameters.context.as_ref().and_then(|context| context.trigger_character.as_deref());
        let is_in_name = trigger
            .is_none_or(|it| it.ends_with(|last| last == '.' || elab_kernel::continues_identifier(last)));
        if items.is_empty()
            && is_in_name
            && let Some(reading) = view.read_until(offset, &self.stop)
        {
            let (typed, names) = reading.completions(offset, &self.stop);
            let range = lines.range(typed);
            items
                .extend(names.into_iter().enumerate().map(|(rank, name)| completion_item(name, rank, range)));
        }
        Some(CompletionList { is_incomplete: true, items })
    }

    fn outline(&self, view: &View) -> Option<Value> {
        let (symbols, lines) = (view.read_until(usize::MAX, &self.stop)?.outline(), self.lines(&view.text));
        if self.client.nests_symbols {
            return Some(symbols.iter().map(|symbol| nested(symbol, &lines)).collect());
        }
        let (uri, mut flat) = (self.uris.of(&view.file)?, Vec::new());
        let mut pending: Vec<(&Symbol, Option<&str>)> =
            symbols.iter().rev().map(|symbol| (symbol, None)).collect();
        while let Some((Symbol { name, kind, range, children, .. }, container)) = pending.pop() {
            let location = Location::new(uri.clone(), lines.range(range.clone()));
            flat.push(json!({ "name": name, "kind": kinds(*kind).0, "location": location, "containerName": container }));
            pending.extend(children.iter().rev().map(|child| (child, Some(name.as_str()))));
        }
        Some(flat.into())
    }

    fn symbols(&self, parameters: &WorkspaceSymbolParams) -> Value {
        let found = self.catalogue.symbols(&self.workspace, &parameters.query, &self.stop).into_iter();
        let located = found.filter_map(|symbol| {
            let kind = kinds(SymbolKind::Constant(symbol.kind)).0;
            Some(json!({ "name": symbol.name, "kind": kind, "location": self.location(&symbol.place)? }))
        });
        located.collect()
    }

    fn place(&self, parameters: &TextDocumentPositionParams) -> Option<(&View, usize)> {
        self.view.as_ref().map(|view| (view, self.lines(&view.text).offset(parameters.position)))
    }

    fn lines<'t>(&self, text: &'t str) -> Lines<'t> {
        Lines::new(text, self.client.encoding)
    }

    fn locations(&self, places: &[Place]) -> Value {
        json!(places.iter().filter_map(|place| self.location(place)).collect::<Vec<_>>())
    }

    fn location(&self, place: &Place) -> Option<Location> {
        Some(Location::new(self.uris.of(&place.file)?, self.lines(&place.text).range(place.range.clone())))
    }
}

fn typed<T: DeserializeOwned>(parameters: &Value) -> Result<T, Refusal> {
    T::deserialize(parameters).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn nested(symbol: &Symbol, lines: &Lines<'_>) -> Value {
    json!({
        "name": symbol.name,
        "kind": kinds(symbol.kind).0,
        "range": lines.range(symbol.range.clone()),
        "selectionRange": lines.range(symbol.name_range.clone()),
        "children": symbol.children.iter().map(|child| nested(child, lines)).collect::<Value>(),
    })
}

fn completion_item(
    Completion { name, kind, ty }: Completion,
    rank: usize,
    range: lsp_types::Range,
) -> CompletionItem {
    CompletionItem {
        kind: Some(match kind {
            CompletionKind::Variable => CompletionItemKind::VARIABLE,
            CompletionKind::Constant(kind) => kinds(SymbolKind::Constant(kind)).1,
        }),
        detail: Some(ty),
        sort_text: Some(format!("{rank:04}")),
        text_edit: Some(TextEdit::new(range, name.clone()).into()),
        label: name,
        ..CompletionItem::default()
    }
}

/// The protocol has no theorems, so they pass for methods.
fn kinds(kind: SymbolKind) -> (lsp_types::SymbolKind, CompletionItemKind) {
    use lsp_types::{CompletionItemKind as Item, SymbolKind as Outline};
    match kind {
        SymbolKind::Scope => (Outline::NAMESPACE, Item::MODULE),
        SymbolKind::Constant(ConstantKind::Definition) => (Outline::FUNCTION, Item::FUNCTION),
        SymbolKind::Constant(ConstantKind::Theorem) => (Outline::METHOD, Item::METHOD),
        SymbolKind::Constant(ConstantKind::Type) => (Outline::STRUCT, Item::STRUCT),
        SymbolKind::Constant(ConstantKind::Constructor) => (Outline::CONSTRUCTOR, Item::CONSTRUCTOR),
        SymbolKind::Constant(ConstantKind::Field) => (Outline::FIELD, Item::FIELD),
    }
}
