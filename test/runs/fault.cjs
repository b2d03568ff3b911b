// Preloaded into the command. Its FAULT.step-th change to a file gets only FAULT.share of the way, and then the process
// is killed or, given a FAULT.code, the change fails with it. With no such step, it reports how many there were.
const fs = process.getBuiltinModule("fs");
const { step, share, code } = JSON.parse(process.env.FAULT);
let steps = 0;
let busy = false;

for (const name of ["writeFileSync", "appendFileSync", "renameSync", "rmSync", "truncateSync"]) {
  const real = fs[name];
  fs[name] = (file, data, ...rest) => {
    if (busy) return real(file, data, ...rest);
    busy = true;
    try {
      if (++steps !== step) return real(file, data, ...rest);
      if (name.endsWith("FileSync")) real(file, Buffer.from(data).subarray(0, data.length * share), ...rest);
      if (code) throw Object.assign(new Error(code), { code });
      process.kill(process.pid, "SIGKILL");
    } finally {
      busy = false;
    }
  };
}
process.getBuiltinModule("module").syncBuiltinESMExports();
process.on("exit", () => steps > 0 && !step && fs.writeSync(2, `steps: ${steps}\n`));
