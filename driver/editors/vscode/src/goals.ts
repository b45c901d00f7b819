// The panel that shows the goals, the expected type and the messages at the cursor.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import type { Section } from "./section";

export class GoalPanel {
  private panel: vscode.WebviewPanel | undefined;
  private asking: vscode.CancellationTokenSource | undefined;
  private sections: Section[] = [];

  constructor(private readonly extension: vscode.Uri) {}

  show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return;
    }
    const options = { enableScripts: true, localResourceRoots: [this.extension] };
    const { webview } = (this.panel = vscode.window.createWebviewPanel("elab.goals", "Goals", place, options));
    this.panel.onDidDispose(() => (this.panel = undefined));
    // A page that is loading or hidden misses what is sent, and says when it has loaded.
    webview.onDidReceiveMessage(() => webview.postMessage(this.sections));
    const address = (path: string): string => webview.asWebviewUri(vscode.Uri.joinPath(this.extension, path)).toString();
    const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}`;
    webview.html = `<!DOCTYPE html>
      <meta http-equiv="Content-Security-Policy" content="${policy}">
      <link rel="stylesheet" href="${address("media/goals.css")}">
      <script defer src="${address("dist/page.js")}"></script>`;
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
      this.sections = sections.length > 0 ? sections : [["Nothing to prove here", []]];
      this.send();
    }
  }

  private send(): void {
    void this.panel?.webview.postMessage(this.sections);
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
