// Shows a value of any type as text.
import { isRecord } from '../input.js';

/** `String` says nothing of an object that came from JSON, and throws if it has the key `toString`. */
export function valueText(value: unknown): string {
  if (Array.isArray(value)) return value.map(valueText).join();
  const isData = isRecord(value) && [null, Object.prototype].includes(Object.getPrototypeOf(value));
  try {
    return isData ? JSON.stringify(value) : String(value ?? '');
  } catch {
    // A table's row may hold a cycle or a BigInt, which its column shows in a way of its own.
    return '';
  }
}
