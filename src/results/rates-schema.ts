import * as z from 'zod';

const count = z.number().int().nonnegative();

const rateSchema = z
  .object({ handled: count, total: count })
  .refine(({ handled, total }) => handled <= total, 'more handled than there are');

export const ratesSchema = z.object({
  valid: rateSchema.describe('Valid code that the tool handles.'),
  invalid: rateSchema.describe("Invalid code that the tool rejects for rustc's reason."),
});

export type Rate = z.infer<typeof rateSchema>;
export type Rates = z.infer<typeof ratesSchema>;
