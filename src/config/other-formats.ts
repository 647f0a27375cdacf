/** A kind of file, and the word that gives it away. */
export interface Format {
  name: string;
  key: string;
  line: number;
}

export const LOG4J_XML = 'a log4j.xml file';

export const isXml = (text: string): boolean => /^\s*</.test(text);

/** What only each kind has, in the order of trying. The first group is the word that gives it away. */
type Signs = [name: string, sign: RegExp][];

const XML_SIGNS: Signs = [
  [LOG4J_XML, /<(log4j:configuration)[\s/>]/],
  ['a log4net file', /<(log4net)[\s/>]/],
  ['a Logback file', /["'](ch\.qos\.logback)\./],
  ['a Log4j 2 file', /<(Configuration|[Aa]ppenders|[Ll]oggers)[\s/>]/],
  ['a Logback file', /<(included?|encoder|springProfile|(?:root|logger)(?=\s[^<>]*\blevel\s*=))[\s/>]/],
  // Log4j 1.1 had this root, and 1.2 still takes it.
  [LOG4J_XML, /^[^<]*(?:<[?!][^<]*)*<(configuration)[\s/>]/],
];

const TEXT_SIGNS: Signs = [
  ['a Log4j 2 file', /^[ \t]*(rootLogger\.(?:level|appenderRef[\w.-]*)|appender\.[\w.-]+\.type)[ \t]*[=:]/m],
  ['a Log4j 2 file in YAML', /^(Configuration):[ \t]*$/im],
  ['a Log4j 2 file in JSON', /^\s*\{\s*"(configuration)"\s*:/i],
  ['a Logback file in Groovy', /^[ \t]*(import ch\.qos\.logback|(?:appender|root)(?=\())/m],
  ['a java.util.logging file', /^[ \t]*(\.level|handlers(?=.*Handler))[ \t]*[=:]/m],
];

function firstSign(text: string, signs: Signs): Format | undefined {
  for (const [name, sign] of signs) {
    const match = sign.exec(text);
    if (!match) continue;
    const line = text.slice(0, match.index + match[0].length - 1).split('\n').length;
    return { name, key: match[1] as string, line };
  }
}

/** Says what a text is, if it is not a Simple Log or Log4j 1.2 properties file. */
export function otherFormatOf(text: string): Format | undefined {
  if (isXml(text)) {
    const withoutComments = text.replace(/<!--.*?(-->|$)/gs, (comment) => comment.replace(/./g, ''));
    return (
      firstSign(withoutComments, XML_SIGNS) ?? {
        name: 'XML of some other kind',
        key: 'log4j:configuration',
        line: 1,
      }
    );
  }
  // One file can serve two libraries.
  const isOurs = /^[ \t]*(log4j\.(root|logger|category|appender)|simplelog\.)/m.test(text);
  return isOurs ? undefined : firstSign(text, TEXT_SIGNS);
}
