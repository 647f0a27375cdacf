import { errorHeading } from '../../../core/render-error.js';
import type { ErrorData, Fields, Json } from '../../../core/types.js';
import { fullText } from '../data/format.js';
import { Stack } from './stack.js';
import { Value } from './value.js';

/** Whether a value is what the logger makes of an error. A cause can be anything else too. */
export function isError(value: Json | undefined): value is ErrorData & Fields {
  const { name, message } = (value ?? {}) as Fields;
  return typeof name === 'string' && typeof message === 'string';
}

const Related = ({ label, value }: { label: string; value: Json }) => (
  <div class="related">
    <h4>{label}</h4>
    {isError(value) ? <ErrorChain error={value} /> : <Value value={value} />}
  </div>
);

/** An error with its own properties and stack, followed by its members and causes. */
export function ErrorChain({ error, hidesHeading }: { error: ErrorData; hidesHeading?: boolean }) {
  const { name, message, stack, cause, errors, ...own } = error;
  return (
    <div class="error-chain">
      {!hidesHeading && <p class="thrown">{fullText(errorHeading(error))}</p>}
      {Object.keys(own).length > 0 && <Value value={own as Fields} />}
      {typeof stack === 'string' && stack && <Stack stack={stack} />}
      {errors !== undefined &&
        (Array.isArray(errors) ? errors : [errors]).map((member, index) => (
          <Related key={index} label="Includes" value={member} />
        ))}
      {cause !== undefined && <Related label="Caused by" value={cause} />}
    </div>
  );
}
