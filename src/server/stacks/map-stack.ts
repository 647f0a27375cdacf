import { isIgnored, originalPositionFor, sourceContentFor, type TraceMap } from '@jridgewell/trace-mapping';
import { isString } from '../../core/support/check-options.js';
import { type CodePosition, parseStack } from '../../core/text/parse-stack.js';
import type { StackFrame } from '../api.js';
import type { FindMap } from './map-folder.js';

const EXCERPT_MARGIN = 3;
const MAX_EXCERPT_WIDTH = 240;

function excerptOf(content: string, line: number) {
  const firstLine = Math.max(1, line - EXCERPT_MARGIN);
  const lines = content.split(/\r?\n/).slice(firstLine - 1, line + EXCERPT_MARGIN);
  return { firstLine, lines: lines.map((text) => text.slice(0, MAX_EXCERPT_WIDTH)) };
}

/** The original place of a frame, and the identifier that stands there. Maps count columns from 0. */
function trace(
  map: TraceMap,
  frame: CodePosition,
): { original?: StackFrame['original']; identifier?: string } {
  if (frame.line < 1) return {};
  const place = originalPositionFor(map, { line: frame.line, column: Math.max(frame.column - 1, 0) });
  // A faulty map can point at a source that it does not list.
  if (!place.source) return {};
  const content = sourceContentFor(map, place.source);
  return {
    identifier: place.name ?? undefined,
    original: {
      file: place.source.replace(/^(\.\.?\/)+/, ''),
      line: place.line,
      column: place.column + 1,
      excerpt: isString(content) && content ? excerptOf(content, place.line) : undefined,
      isLibrary: isIgnored(map, place.source) || place.source.includes('node_modules/'),
    },
  };
}

const looksMinified = (name: string): boolean => /(^|[. ])[\w$]{1,3}$/.test(name);

/** A stack's frames, each with its original place if there is a map for it. */
export async function mapStack(stack: string, findMap: FindMap | undefined): Promise<StackFrame[]> {
  const frames: StackFrame[] = parseStack(stack);
  let callee: StackFrame | undefined;
  for (const frame of frames) {
    const map = await findMap?.(frame.file);
    const { original, identifier } = map ? trace(map, frame) : {};
    if (original) frame.original = { name: frame.name, ...original };
    // A map does not say which function a place is in. But the caller's frame points at that function's name.
    if (identifier && callee?.original && looksMinified(callee.name ?? '')) callee.original.name = identifier;
    callee = frame;
  }
  return frames;
}
