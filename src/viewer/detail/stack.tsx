import { useEffect, useState } from 'preact/hooks';
import type { MappedStack, StackFrame } from '../../server/api.js';
import { fullText, oneLine } from '../data/format.js';
import { request } from '../data/request.js';

function Excerpt({ firstLine, lines, line }: { firstLine: number; lines: string[]; line: number }) {
  return (
    <pre class="excerpt">
      {lines.map((text, index) => {
        const Line = firstLine + index === line ? 'mark' : 'span';
        return (
          <Line key={index} data-line={firstLine + index}>
            {oneLine(text.replaceAll('\t', '  ').trimEnd())}
          </Line>
        );
      })}
    </pre>
  );
}

function Frame({ frame, isOpen }: { frame: StackFrame; isOpen: boolean }) {
  const { original } = frame;
  const { name = frame.name, file, line, column } = original ?? frame;
  const place = (
    <>
      <bdi class="function">{oneLine(name || '(anonymous)')}</bdi>{' '}
      <bdi class="place">{`${oneLine(file)}:${line}:${column}`}</bdi>
    </>
  );
  return (
    <li class={original?.isLibrary ? 'library' : undefined}>
      {original?.excerpt ? (
        <details open={isOpen}>
          <summary>{place}</summary>
          <Excerpt {...original.excerpt} line={line} />
        </details>
      ) : (
        <div>{place}</div>
      )}
    </li>
  );
}

/** A stack, in the original source where the server has a map for it. Failing that, as it was sent. */
export function Stack({ stack }: { stack: string }) {
  const [frames, setFrames] = useState<StackFrame[]>();
  useEffect(() => {
    const controller = new AbortController();
    request<MappedStack>('stack', { method: 'POST', body: { stack }, signal: controller.signal }).then(
      (mapped) => setFrames(mapped.frames),
      () => setFrames([]),
    );
    return () => controller.abort();
  }, [stack]);

  if (!frames) return null;
  const raw = <pre class="raw-stack">{fullText(stack)}</pre>;
  if (!frames.length) return raw;
  const culprit = frames.find(({ original }) => original?.excerpt && !original.isLibrary);
  return (
    <>
      <ol class="frames" aria-label="Stack">
        {frames.map((frame, index) => (
          <Frame key={index} frame={frame} isOpen={frame === culprit} />
        ))}
      </ol>
      <details class="as-sent">
        <summary>Stack as sent</summary>
        {raw}
      </details>
    </>
  );
}
