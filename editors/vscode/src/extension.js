// Starts `rulec lsp`, and opens the workbench's page for a filing.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { program, spawnOptions } = require("./program");
const { workbenchAddress, stopWorkbenches } = require("./workbench");

let client;
let outputChannel;

async function start() {
  // A filing may also stand beside rulebook.yaml. The server says nothing of other YAML files.
  const documentSelector = ["rulec", "yaml"].map((language) => ({ scheme: "file", language }));
  const server = { command: program(), args: ["lsp"], options: spawnOptions };
  client = new LanguageClient("rulec", "rulec", server, { documentSelector, outputChannel });
  try {
    await client.start();
  } catch {
    offerSettings();
  }
}

async function offerSettings() {
  const message = `Rule files are not being checked, because "${program()}" did not start. Say where rulec is.`;
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "rulec.path");
  }
}

async function stop() {
  stopWorkbenches();
  if (client?.isRunning()) await client.stop();
}

// Settings are saved as they are typed, so one restart must end before the next begins.
let restarted = Promise.resolve();

function restart() {
  restarted = restarted.then(stop).then(start, start);
  return restarted;
}

async function openWorkbench() {
  if (!client.isRunning()) return offerSettings();
  const document = vscode.window.activeTextEditor?.document;
  const uri = document && client.code2ProtocolConverter.asUri(document.uri);
  const place = uri && (await vscode.commands.executeCommand("rulec.workbenchPage", uri));
  if (!place) return vscode.window.showInformationMessage("First open a file that is saved in a rulebook.");
  if (document.isDirty) {
    vscode.window.showWarningMessage("The workbench shows what is saved. Save this file to see your changes there.");
  }
  try {
    // A remote editor forwards the port, and may drop the page as it does.
    const home = await vscode.env.asExternalUri(vscode.Uri.parse(await workbenchAddress(place.folder)));
    await vscode.env.openExternal(vscode.Uri.parse(home.toString().replace(/\/$/, "") + place.page));
  } catch (error) {
    vscode.window.showErrorMessage(`The workbench did not start. ${error.message}`);
  }
}

function activate(context) {
  outputChannel = vscode.window.createOutputChannel("rulec");
  context.subscriptions.push(
    outputChannel,
    vscode.commands.registerCommand("rulec.openWorkbench", openWorkbench),
    vscode.commands.registerCommand("rulec.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("rulec.path") && restart()),
  );
  return restart();
}

module.exports = { activate, deactivate: stop };
