import * as z from 'zod';

export const variables = z.record(z.string().regex(/^[A-Za-z_]\w*$/, 'not a variable name'), z.string());
