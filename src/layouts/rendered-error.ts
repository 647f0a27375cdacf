import type { ErrorData } from '../core/logger/types.js';
import { errorLines, type RenderError } from '../core/text/render-error.js';

/** What `renderError` makes of an error, whether it returns text or, as Log4j's renderers do, lines. */
export const renderedText = (error: ErrorData, renderError: RenderError): string =>
  [renderError(error)].flat().join('\n');

/** An error's lines. Layouts indent them, so the tab that Java puts before a frame is left off. */
export const renderedLines = (error: ErrorData, renderError?: RenderError): string[] =>
  renderError ? renderedText(error, renderError).split(/\r?\n\t?/) : errorLines(error);
