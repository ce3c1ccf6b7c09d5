// Runs one `rulec serve` for each rulebook, from when it is first asked for.

const { spawn } = require("node:child_process");
const { program, spawnOptions } = require("./program");

const running = new Map();

function start(folder) {
  const child = spawn(program(), ["serve", "--port", "0", "--rules", folder], spawnOptions);
  const address = new Promise((resolve, reject) => {
    let printed = "";
    let messages = "";
    child.stdout.on("data", (chunk) => {
      printed += chunk;
      const found = printed.match(/(http:\/\/127\.0\.0\.1:\d+)\//);
      if (found) resolve(found[1]);
    });
    child.stderr.on("data", (chunk) => (messages = (messages + chunk).slice(-1000)));
    const ended = (reason) => {
      if (running.get(folder)?.child === child) running.delete(folder);
      reject(new Error(reason));
    };
    child.on("error", (error) => ended(error.message));
    child.on("close", () => ended(messages));
  });
  return { child, address };
}

function workbenchAddress(folder) {
  if (!running.has(folder)) running.set(folder, start(folder));
  return running.get(folder).address;
}

function stopWorkbenches() {
  for (const { child } of running.values()) child.kill();
  running.clear();
}

module.exports = { workbenchAddress, stopWorkbenches };
