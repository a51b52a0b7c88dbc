// What may be sent as a testimonial, and asked of their list.
import { z } from 'zod';
import type { Data } from '../../fields/types.js';
import { own } from '../../fields/walk.js';
import { LIMITS } from '../../limits.js';
import type { Testimonial } from './table.js';

/** Counted in characters, as for a collection's fields: an emoji is one. */
function text(most: number) {
  return z
    .string({ error: ({ input }) => (input === undefined || input === null ? 'Required' : 'Must be text') })
    .refine((value) => [...value].length <= most, `Must have at most ${most} characters`);
}

const filled = (most: number) => text(most).refine((value) => value.trim() !== '', 'Required');

const RATING = 'Must be a whole number from 1 to 5';

export const newTestimonial = z.strictObject({
  authorName: filled(100),
  authorTitle: text(100).nullish(),
  authorCompany: text(100).nullish(),
  testimonialText: filled(1000),
  rating: z.int(RATING).min(1, RATING).max(5, RATING).nullish(),
  // A row comes back with 0 or 1, and may be sent again as it came.
  isPublished: z
    .literal([true, false, 1, 0], 'Must be true or false')
    .transform((value): 0 | 1 => (value ? 1 : 0))
    .optional(),
  sortOrder: z.int32('Must be a whole number between -2147483648 and 2147483647').optional(),
});

export const changedTestimonial = newTestimonial.partial();

const SET_BY_SERVER = ['id', 'created_at', 'updated_at'];

/** A row may be sent back as it came. A change to `author_name` stays in, to be refused rather than lost unseen. */
export function withoutEchoes(given: Data, stored?: Testimonial): Data {
  const isEcho = ([key, value]: [string, unknown]) =>
    SET_BY_SERVER.includes(key) || (!Object.hasOwn(newTestimonial.shape, key) && value === own({ ...stored }, key));
  return Object.fromEntries(Object.entries(given).filter((entry) => !isEcho(entry)));
}

/** A filter that a form left empty is no filter. */
function parameter<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((value) => (value === '' ? undefined : value), schema.optional());
}

const wholeNumber = z.coerce.number('Must be a whole number').int('Must be a whole number');

export const listQuery = z.object({
  published: parameter(z.stringbool({ truthy: ['true', '1'], falsy: ['false', '0'], error: 'Must be true or false' })),
  minRating: parameter(z.coerce.number(RATING).int(RATING).min(1, RATING).max(5, RATING)),
  q: parameter(z.string().trim().max(LIMITS.searchLength)),
  limit: parameter(wholeNumber.min(1)),
  offset: parameter(wholeNumber.min(0)),
});
