// Pieces of a log4j.xml. `xml` puts each on a line of its own, from line 2.

export const xml = (...lines) => ['<log4j:configuration>', ...lines, '</log4j:configuration>'].join('\n');

const params = (values = {}) =>
  Object.entries(values).map(([name, value]) => `<param name="${name}" value="${value}"/>`);

/** An element with a class, such as a layout or a policy. */
export const part = (tag, className, values) =>
  `<${tag} class="${className}">${params(values).join('')}</${tag}>`;

export const pattern = (text) =>
  part('layout', 'org.apache.log4j.PatternLayout', { ConversionPattern: text });

export const appender = (name, className, values, ...parts) =>
  `<appender name="${name}" class="${className}">${[...params(values), ...parts].join('')}</appender>`;

export const refs = (...names) => names.map((name) => `<appender-ref ref="${name}"/>`).join('');

export const root = (level, ...names) => `<root><level value="${level}"/>${refs(...names)}</root>`;
