// Starts `elab server` with the first Lean 2 file, and keeps the goal panel at the cursor.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { GoalPanel } from "./goals";
import { markProgress } from "./progress";
import { isInOurProject } from "./project";

const LANGUAGES = ["lean2", "hlean"];

let server: { client: LanguageClient; marks: vscode.Disposable } | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const goals = new GoalPanel(context.extensionUri);
  const follow = (): void => {
    const editor = vscode.window.activeTextEditor;
    if (server?.client.isRunning() && editor && LANGUAGES.includes(editor.document.languageId)) {
      void goals.follow(server.client, editor);
    }
  };
  // A document whose language changes is opened again.
  const adopt = async (document: vscode.TextDocument): Promise<void> => {
    if (!LANGUAGES.includes(document.languageId)) {
      if (document.fileName.endsWith(".lean") && isInOurProject(document.fileName)) {
        await vscode.languages.setTextDocumentLanguage(document, "lean2");
      }
    } else if (!server && (await start()) && vscode.workspace.getConfiguration("elab").get("showGoalsOnStart")) {
      await vscode.commands.executeCommand("elab.showGoals");
    }
  };
  context.subscriptions.push(
    vscode.commands.registerCommand("elab.showGoals", () => {
      goals.show();
      follow();
    }),
    vscode.commands.registerCommand("elab.restart", () => deactivate().then(start)),
    vscode.workspace.onDidOpenTextDocument(adopt),
    vscode.window.onDidChangeActiveTextEditor(follow),
    vscode.window.onDidChangeTextEditorSelection(follow),
    vscode.languages.onDidChangeDiagnostics(follow),
  );
  vscode.workspace.textDocuments.forEach((document) => void adopt(document));
}

export async function deactivate(): Promise<void> {
  const stopping = server;
  server = undefined;
  stopping?.marks.dispose();
  if (stopping?.client.isRunning()) {
    await stopping.client.dispose();
  }
}

/** Says whether the server runs. */
async function start(): Promise<boolean> {
  const command = vscode.workspace.getConfiguration("elab").get("path", "elab");
  const documentSelector = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  const client = new LanguageClient("elab", "elab", { command, args: ["server"] }, { documentSelector });
  server = { client, marks: markProgress(client) };
  try {
    await client.start();
    return true;
  } catch {
    void vscode.window.showErrorMessage("elab cannot be started. Install it or set elab.path, then run 'elab: Restart Server'.");
    return false;
  }
}
