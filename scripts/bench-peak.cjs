// Preloaded into a process, it writes the peak memory in KiB to the file that `PEAK_FILE` names.
const fs = process.getBuiltinModule('fs');
const STATUS = '/proc/self/status';

process.on('exit', () => {
  // On Linux `maxRSS` starts at the parent's size, which would hide both sides of a ratio.
  const peak = fs.existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(fs.readFileSync(STATUS, 'utf8'))[1]
    : process.resourceUsage().maxRSS;
  fs.writeFileSync(process.env.PEAK_FILE, String(peak));
});
