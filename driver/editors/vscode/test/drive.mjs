// Drives the packaged extension in code-server, in headless Chromium:
//   node test/drive.mjs ELAB CODE_SERVER CHROMIUM [SCREENSHOT_FOLDER]

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

const [elab, codeServer, browserPath, screenshots] = process.argv.slice(2).map((path) => resolve(path));
const scratch = mkdtempSync(join(tmpdir(), "elab-vscode-"));
const files = {
  "proofs/elab.toml": "",
  "proofs/lean4/lean-toolchain": "",
  "proofs/lean4/Other.lean": "def other := 4\n",
  "proofs/lists.lean": `import data.list
open list nat

variable {A : Type}

-- Each element, twice in a row.
definition stutter : list A → list A
| []       := []
| (a :: l) := a :: a :: stutter l

theorem length_stutter (l : list A) :
  length (stutter l) = 2 * length l :=
begin
  induction l with a l ih,
  reflexivity,
  rewrite [↑stutter, *length_cons, ih]
end

eval stutter [(1 : ℕ), 2, 3]
check length_stuter
`,
  "user/User/settings.json": JSON.stringify({
    "elab.path": elab,
    "workbench.startupEditor": "none",
    "workbench.colorTheme": "Default Dark Modern",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "chat.disableAIFeatures": true,
    "editor.minimap.enabled": false,
    "files.autoSave": "off",
  }),
};
for (const [path, text] of Object.entries(files)) {
  mkdirSync(dirname(join(scratch, path)), { recursive: true });
  writeFileSync(join(scratch, path), text);
}

const folders = ["--user-data-dir", join(scratch, "user"), "--extensions-dir", join(scratch, "extensions")];
folders.push("--config", join(scratch, "config.yaml"));
const env = { ...process.env, ELAB_HOME: join(scratch, "home"), EXTENSIONS_GALLERY: "{}" };
execFileSync(codeServer, [...folders, "--install-extension", resolve(import.meta.dirname, "../elab.vsix")], { env });
const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
const open = ["--auth", "none", "--bind-addr", "127.0.0.1:0"];
// It may be a script that starts others, so it gets a process group, which is stopped whole.
const server = spawn(codeServer, [...folders, ...quiet, ...open], { env, detached: true });
const browser = await chromium.launch({ executablePath: browserPath });
const page = await browser.newPage({ viewport: { width: 1180, height: 540 } });
page.setDefaultTimeout(60_000);
const capture = (name) => screenshots && page.screenshot({ path: join(screenshots, `${name}.png`) });
try {
  let address;
  for await (const line of createInterface(server.stdout)) {
    if ((address = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0])) break;
  }
  const goTo = async (what) => {
    await page.keyboard.press("Control+P");
    await page.locator(".quick-input-box input").fill(what);
    await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: what.split(":")[0] }).waitFor();
    await page.keyboard.press("Enter");
  };
  await page.goto(`${address}/?folder=${join(scratch, "proofs")}`);
  await page.getByRole("treeitem", { name: "lists.lean" }).dblclick();
  await page.keyboard.press("Control+B");
  await page.locator(".squiggly-error").waitFor();

  const goals = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await goTo(":14:27");
  await goals.getByText("2 goals").waitFor();
  await goTo(":16:35");
  await goals.getByText("1 goal", { exact: true }).waitFor();
  assert.match(await goals.locator("pre").first().innerText(), /ih : length \(stutter l\) = 2 \* length l\n⊢/);
  await capture("goals");

  await goTo(":20:18");
  await page.keyboard.type("t");
  await page.keyboard.press("Escape");
  await page.locator(".squiggly-error").waitFor({ state: "detached" });

  await goTo(":19:8");
  await page.keyboard.press("Control+K");
  await page.keyboard.press("Control+I");
  await page.locator(".monaco-hover", { hasText: "Each element, twice in a row." }).waitFor();
  await capture("hover");
  await page.keyboard.press("Escape");

  await page.keyboard.press("Control+End");
  await page.keyboard.type("check ℕ \\to");
  await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "→" }).waitFor();
  await page.keyboard.type(" ℕ");
  await goals.getByText("ℕ → ℕ : Type").waitFor();

  await goTo(":12:4");
  await page.keyboard.press("F12");
  await page.locator(".tab.active", { hasText: "basic.lean" }).waitFor();
  await page.locator(".statusbar-item", { hasText: "Lean 2" }).waitFor();
  await goTo("Other.lean");
  await page.locator(".statusbar-item", { hasText: "Plain Text" }).waitFor();
} finally {
  await capture("end");
  await browser.close();
  process.kill(-server.pid);
  server.stdout.resume();
  await once(server, "close");
  await rm(scratch, { recursive: true, maxRetries: 10 });
}
