import { readdirSync, readFileSync } from 'node:fs';

const MS_A_TICK = 10;

/** Empty for a process that has just ended. */
function readProc(path) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

export function childrenOf(pid) {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && statOf(name)[1] === String(pid))
    .map(Number);
}

/** The fields that follow the command's name. */
function statOf(pid) {
  return readProc(`${pid}/stat`)
    .replace(/^.*\) /s, '')
    .split(' ');
}

const family = (pid) => [pid, ...childrenOf(pid)];
const sum = (values) => values.reduce((total, value) => total + value, 0);

function megabytes(pid, field) {
  return (Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readProc(`${pid}/status`))?.[1] ?? 0) * 1024) / 1e6;
}

/** User and system time of a process and its children, those that have ended included. */
export function cpuMs(pid) {
  return sum(family(pid).flatMap((each) => statOf(each).slice(11, 15).map(Number))) * MS_A_TICK;
}

/** The time that all cores have spent on programs and in the kernel. */
export function machineCpuMs() {
  return sum(readProc('stat').split(/ +/, 4).slice(1).map(Number)) * MS_A_TICK;
}

/** Resident memory of a process and its children. Pages that they share count more than once. */
export function residentMb(pid) {
  return sum(family(pid).map((each) => megabytes(each, 'VmRSS')));
}

/** The most that the process ever held, and that of each child that it has now, added up. */
export function peakMb(pid) {
  return sum(family(pid).map((each) => megabytes(each, 'VmHWM')));
}

/** What the process has read from a disk, and not from the page cache. */
export function diskReadMb(pid) {
  return Number(/^read_bytes: (\d+)/m.exec(readProc(`${pid}/io`))?.[1] ?? 0) / 1e6;
}
