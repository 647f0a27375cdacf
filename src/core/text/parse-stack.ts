/** A place in code. Lines and columns count from 1. */
export interface CodePosition {
  /** The function's name, where it is known. */
  name?: string;
  file: string;
  line: number;
  column: number;
}

const MAX_FRAMES = 100;
const MAX_LINE_LENGTH = 2000;

/** V8: `at name (place)` or `at place`. */
function splitV8(line: string): [name: string, place: string] {
  const call = line.replace(/^at (async )?/, '');
  const open = call.endsWith(')') ? call.indexOf(' (') : -1;
  return open < 0 ? ['', call] : [call.slice(0, open), call.slice(open + 2, -1)];
}

/** Firefox and Safari: `name@place`, where the name may be empty and the place may hold an `@` too. */
function splitAtSign(line: string): [name: string, place: string] {
  const [, name = '', place = ''] = /^(?:([^@:]*)@|(?=[a-z]+:\/\/))(.*)$/.exec(line) ?? [];
  return [name.replace(/^async\*/, ''), place];
}

function parseFrame(name: string, place: string): CodePosition[] {
  const [, file, line, column] = /^(.+):(\d{1,9}):(\d{1,9})$/.exec(place) ?? [];
  return file ? [{ ...(name && { name }), file, line: Number(line), column: Number(column) }] : [];
}

/** The frames of a stack from any engine. Headings and native frames, which have no place, are left out. */
export function parseStack(stack: string): CodePosition[] {
  const lines = stack.split('\n').filter((line) => line.length <= MAX_LINE_LENGTH);
  // V8 puts the message first, and a message may quote anything.
  const v8Lines = lines.filter((line) => /^\s+at /.test(line));
  const calls = v8Lines.length
    ? v8Lines.map((line) => splitV8(line.trim()))
    : lines.map((line) => splitAtSign(line.trim()));
  return calls.flatMap((call) => parseFrame(...call)).slice(0, MAX_FRAMES);
}
