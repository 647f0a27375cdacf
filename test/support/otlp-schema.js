import { createRequire } from 'node:module';
import { expect } from 'vitest';

const generated = createRequire(import.meta.url)(
  '@opentelemetry/otlp-transformer/build/src/generated/root.js',
);
const { ExportLogsServiceRequest } = generated.opentelemetry.proto.collector.logs.v1;

export const { SeverityNumber } = generated.opentelemetry.proto.logs.v1;

const ID_DIGITS = { traceId: 32, spanId: 16 };

/** OTLP's JSON departs from protobuf's in one way: ids are hex, not base64. */
function idsToBase64(key, value) {
  if (!Object.hasOwn(ID_DIGITS, key)) return value;
  expect(value).toMatch(new RegExp(`^[\\da-f]{${ID_DIGITS[key]}}$`, 'i'));
  return Buffer.from(value, 'hex').toString('base64');
}

/** Protobuf cannot tell an empty list from a missing one. */
const withoutEmptyLists = (_key, value) => (Array.isArray(value) && !value.length ? undefined : value);

function plain({ arrayValue, kvlistValue, intValue, ...scalar }) {
  if (arrayValue) return arrayValue.values.map(plain);
  if (kvlistValue) return table(kvlistValue.values);
  return intValue === undefined ? (Object.values(scalar)[0] ?? null) : Number(intValue);
}

function table(keyValues) {
  const members = Object.fromEntries(keyValues.map(({ key, value }) => [key, plain(value)]));
  expect(Object.keys(members), 'keys are unique').toHaveLength(keyValues.length);
  return members;
}

/**
 * Checks a request's body against OpenTelemetry's generated schema, and returns its records as flat data.
 * An unknown key or a wrong type does not survive the trip through protobuf.
 */
export function readOtlp(text) {
  const sent = JSON.parse(text, (key, value) => withoutEmptyLists(key, idsToBase64(key, value)));
  const message = ExportLogsServiceRequest.fromObject(sent);
  expect(ExportLogsServiceRequest.verify(message)).toBeNull();
  const decoded = ExportLogsServiceRequest.decode(ExportLogsServiceRequest.encode(message).finish());
  expect(ExportLogsServiceRequest.toObject(decoded, { longs: String, bytes: String })).toEqual(sent);

  return JSON.parse(text).resourceLogs.flatMap(({ resource, scopeLogs }) =>
    scopeLogs.flatMap(({ scope, logRecords }) =>
      logRecords.map((record) => ({
        ...record,
        resource: table(resource.attributes),
        scope: scope.name,
        body: plain(record.body),
        attributes: table(record.attributes),
      })),
    ),
  );
}
