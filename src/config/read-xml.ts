import type { Decoded } from './decode.js';
import type { Host } from './host.js';
import { readLog4j } from './log4j/read-log4j.js';
import { LOG4J_XML, otherFormatOf } from './other-formats.js';
import { type Reading, readingOfOtherFormat } from './reading.js';
import type { Variables } from './settings/placeholders.js';
import { Warnings } from './settings/warnings.js';
import { parseDocument } from './xml/parse-document.js';
import { Tag } from './xml/tag.js';
import { modelOfXml } from './xml/xml-model.js';
import { XmlSource } from './xml/xml-source.js';

/** @throws SyntaxError naming the line and column, if the file is malformed or beyond a limit. */
export function readXml({ text, file, encodingProblem }: Decoded, variables: Variables, host: Host): Reading {
  const warnings = new Warnings();
  const root = parseDocument(new XmlSource(text, file), warnings);
  const format = otherFormatOf(text);
  if (format && format.name !== LOG4J_XML) return readingOfOtherFormat(format, file, host);
  const model = modelOfXml(new Tag(root, root.name, { warnings, variables, encodingProblem }, file));
  const config = readLog4j(model, host);
  return { config, warnings: warnings.list };
}
