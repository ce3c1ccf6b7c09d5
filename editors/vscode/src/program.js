// Where the rulec program is, and how to run it.

const os = require("node:os");
const vscode = require("vscode");

function program() {
  // Explorer's "Copy as path" adds quotation marks.
  const setting = vscode.workspace.getConfiguration("rulec").get("path");
  return setting.trim().replace(/^"(.*)"$/, "$1") || "rulec";
}

// Windows looks for a program in the working folder first, so that must not be someone else's rulebook.
const spawnOptions = { cwd: os.homedir(), windowsHide: true };

module.exports = { program, spawnOptions };
