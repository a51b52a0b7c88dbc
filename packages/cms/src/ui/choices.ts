// The options of selects, radio buttons and filters.
import type { Choice } from '../fields/types.js';
import { valueText } from './value-text.js';

export interface Option {
  value: string | number;
  label: string;
  isChosen: boolean;
}

/** A chosen value that is not among the choices is added, since saving the form would otherwise lose it unseen. */
export function optionsOf(
  choices: readonly Choice[],
  chosen: unknown,
  nameOf?: (stray: string) => string | undefined,
): Option[] {
  const texts = new Set([chosen ?? []].flat().map(valueText).filter(Boolean));
  const known = choices.map((choice) =>
    typeof choice === 'object' ? choice : { value: choice, label: String(choice) },
  );
  const strays = [...texts].filter((text) => !known.some(({ value }) => String(value) === text));
  return [...known, ...strays.map((value) => ({ value, label: nameOf?.(value) ?? value }))].map((option) => ({
    ...option,
    isChosen: texts.has(String(option.value)),
  }));
}
