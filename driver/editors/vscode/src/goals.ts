// The panel that shows the goals, the expected type and the messages at the cursor.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

type Section = [heading: string, texts: string[]];

export class GoalPanel {
  private panel: vscode.WebviewPanel | undefined;
  private asking: vscode.CancellationTokenSource | undefined;

  constructor(private readonly media: vscode.Uri) {}

  show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return;
    }
    this.panel = vscode.window.createWebviewPanel("elab.goals", "Goals", place, { localResourceRoots: [this.media] });
    this.panel.onDidDispose(() => (this.panel = undefined));
  }

  /** A newer call cancels an older one. What the panel shows stays until there is an answer. */
  async follow(client: LanguageClient, editor: vscode.TextEditor): Promise<void> {
    this.asking?.cancel();
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    if (!this.panel) {
      return;
    }
    const sections = await sectionsAt(client, editor, token).catch(() => undefined);
    if (sections && !token.isCancellationRequested) {
      this.render(sections);
    }
  }

  private render(sections: Section[]): void {
    const webview = this.panel?.webview;
    if (!webview) {
      return;
    }
    const style = webview.asWebviewUri(vscode.Uri.joinPath(this.media, "goals.css")).toString();
    const blocks = (texts: string[]): string => texts.map((text) => `<pre>${escaped(text)}</pre>`).join("");
    const body = sections.map(([heading, texts]) => `<h3>${heading}</h3>${blocks(texts)}`).join("");
    webview.html = `<!DOCTYPE html>
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}">
      <link rel="stylesheet" href="${escaped(style)}">
      ${body || "<h3>Nothing to prove here</h3>"}`;
  }
}

async function sectionsAt(
  client: LanguageClient,
  { document, selection }: vscode.TextEditor,
  token: vscode.CancellationToken,
): Promise<Section[]> {
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
  const [tactic, term] = await Promise.all([
    client.sendRequest<{ goals: string[] } | null>("$/lean/plainGoal", place, token),
    client.sendRequest<{ goal: string } | null>("$/lean/plainTermGoal", place, token),
  ]);
  const { line } = selection.active;
  const messages = vscode.languages
    .getDiagnostics(document.uri)
    .filter(({ range }) => range.start.line <= line && line <= range.end.line)
    .map(({ message }) => message);
  const sections: Section[] = [];
  if (tactic) {
    const count = tactic.goals.length;
    sections.push([count === 1 ? "1 goal" : `${count === 0 ? "No" : String(count)} goals`, tactic.goals]);
  } else if (term) {
    sections.push(["Expected type", [term.goal]]);
  }
  return messages.length > 0 ? [...sections, ["Messages", messages]] : sections;
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${String(character.charCodeAt(0))};`);
}
