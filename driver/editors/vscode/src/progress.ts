// A mark beside the lines that are still being checked.

import * as vscode from "vscode";
import type { LanguageClient, Range } from "vscode-languageclient/node";

interface FileProgress {
  textDocument: { uri: string };
  processing: { range: Range }[];
}

export function markProgress(client: LanguageClient): vscode.Disposable {
  const color = new vscode.ThemeColor("progressBar.background");
  const mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    borderColor: color,
    borderStyle: "solid",
    borderWidth: "0 0 0 2px",
    overviewRulerColor: color,
  });
  const marked = new Map<string, vscode.Range[]>();
  const redraw = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(mark, marked.get(editor.document.uri.toString()) ?? []);
    }
  };
  const listening = client.onNotification("$/lean/fileProgress", ({ textDocument, processing }: FileProgress) => {
    marked.set(textDocument.uri, processing.map(({ range }) => client.protocol2CodeConverter.asRange(range)));
    redraw();
  });
  return vscode.Disposable.from(mark, listening, vscode.window.onDidChangeVisibleTextEditors(redraw));
}
